import { printable } from "@slowvary/problem";
import { colourOf, sectionsOf, type Section } from "./plots.js";
import type { Results } from "./results.js";
import { conditionsOf, tablesOf, type Table } from "./tables.js";

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 1180px; margin: 0 auto; padding: 16px; }
p, h1, h3 { overflow-wrap: anywhere; }
p { margin: 4px 0; }
.plots { display: flex; flex-wrap: wrap; gap: 12px 24px; }
figure { margin: 0; max-width: 100%; }
figcaption, caption { font-weight: 600; text-align: left; }
.legend { position: sticky; top: 0; background: #fff; padding: 6px 0; display: flex; flex-wrap: wrap; gap: 2px 16px; }
.legend i { display: inline-block; width: 12px; height: 12px; margin-right: 5px; border-radius: 6px; }
.scroll { overflow-x: auto; margin: 20px 0; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 8px; text-align: left; border-bottom: 1px solid #ddd; white-space: nowrap; }
td:last-child { white-space: normal; }
td.number, th.number { text-align: right; white-space: nowrap; }`;

function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** As it can be pasted into a POSIX shell. */
function shellWord(word: string): string {
  return /^[\w./:,=@%+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function tableHtml({ caption, header, rows, firstNumber }: Table): string {
  const row = (tag: string, cells: readonly string[]): string => {
    const kind = (c: number): string => (c >= firstNumber ? ' class="number"' : "");
    return `<tr>${cells.map((text, c) => `<${tag}${kind(c)}>${escape(text)}</${tag}>`).join("")}</tr>`;
  };
  const body = rows.map((cells) => row("td", cells)).join("\n");
  return `<div class="scroll"><table><caption>${escape(caption)}</caption>
<thead>${row("th", header)}</thead><tbody>${body}</tbody></table></div>`;
}

function sectionHtml({ heading, plots }: Section): string {
  const figures = plots.map(
    ({ caption, svg }) => `<figure><figcaption>${escape(caption)}</figcaption>${svg}</figure>`,
  );
  const title = heading && `<h3>${escape(heading)}</h3>`;
  return `${title}<div class="plots">${figures.join("\n")}</div>`;
}

function keyHtml({ picture, contenders }: Results): string {
  if (picture.kind === "dots") return "<p>A dot is a seed, and a bar is their mean.</p>";
  if (picture.kind === "grid") return "<p>Each cell is a mean over the seeds and the sizes.</p>";
  const entries = contenders.map(
    (name, k) => `<span><i style="background:${colourOf(k)}"></i>${escape(name)}</span>`,
  );
  return `<div class="legend">${entries.join("")}</div>`;
}

/** One file that loads nothing and runs nothing. */
export function pageOf(results: Results): string {
  const paragraphs = [...conditionsOf(results), ...results.notes];
  const command = `npm run compare -- ${results.arguments.map(shellWord).join(" ")}`;
  const [means, ...others] = tablesOf(results, { deviations: true }).map(tableHtml);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escape(results.title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escape(results.title)}</h1>
<p><code>${escape(command)}</code></p>
${paragraphs.map((text) => `<p>${escape(text)}</p>`).join("\n")}
${others.join("\n")}
<section><h2>Plots</h2>
${keyHtml(results)}
${sectionsOf(results).map(sectionHtml).join("\n")}
</section>
${means ?? ""}
</body>
</html>
`;
}
