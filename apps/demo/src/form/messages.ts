import { quote, type Concern } from "@slowvary/problem";
import { usesCoordinates, type Choices } from "./choices.js";
import { LABELS, type Field } from "./mistakes.js";

/** An error or a warning. One that is not the library's has only its message. */
export interface Notice extends Partial<Concern> {
  readonly message: string;
}

/** The field that stands for each of the library's options. */
const FIELDS = new Map<string | undefined, Field>(
  Object.entries({
    ...{ target: "target", by: "by", graph: "graph", coordinates: "x", weights: "weights" },
    ...{ family: "family", positive: "positive", exposure: "exposure" },
    ...{ features: "features", drop: "features", categorical: "features", missing: "missing" },
    ...{ decimal: "decimal", dateOrder: "dateOrder", encoding: "encoding", sheet: "sheet" },
  } as const),
);

/** These have one remedy, whichever column they are about. */
const REMEDIES: readonly Field[] = ["graph", "decimal", "dateOrder", "encoding", "sheet"];

const named = (field: Field): string => `“${LABELS[field]}”`;

const orMissing = ({ cell }: Notice): string =>
  `or add ${quote(cell)} to ${named("missing")} if it means "no value"`;

/** The page's advice in place of the command's, by code and option. */
const ADVICE: {
  readonly [Key in `${Concern["code"]} ${string}`]?: (notice: Notice, field?: Field) => string;
} = {
  "unclear-spelling decimal": () => `Choose a ${named("decimal")}.`,
  "unclear-spelling dateOrder": () => `Choose a ${named("dateOrder")}.`,
  "not-a-date missing": (notice) => `${orMissing(notice)}.`,
  "not-a-number missing": (notice, field) =>
    field === "features"
      ? `${orMissing(notice)}, or read ${quote(notice.column)} as categories if the column holds categories.`
      : `${orMissing(notice)}.`,
  "out-of-range family": (notice) => `Correct it, ${orMissing(notice)}.`,
  "missing-option graph": () => `choose under ${named("graph")}.`,
  "bad-graph graph": () => "For points, use the nearest places.",
  "too-large by": () => `Group them with ${named("grouping")}.`,
  "too-large features": () =>
    `Tick fewer ${named("features")}; a text column gives one for each level.`,
  "too-large drop": () => `Clear its box under ${named("features")}, or group its values.`,
  "left-out-columns features": () => `Tick a column under ${named("features")} to keep it.`,
};

/** An option as a flag, or else a quotation, which is the user's own text and is passed over. */
const FLAG = /"[^"]*"|(?<![\w-])--([a-z]+(?:-[a-z]+)*)/g;

function withFieldNames(text: string): string {
  return text.replace(FLAG, (match, flag?: string) => {
    const field = FIELDS.get(flag?.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()));
    return field ? named(field) : match;
  });
}

/** A message with the page's advice, and its fields in place of options. It is shown at `field`. */
export function inPageWords(notice: Notice, field?: Field): string {
  const { message, code, option, advice } = notice;
  const own = code && ADVICE[`${code} ${option}`];
  if (!advice || !own) return withFieldNames(message);
  return withFieldNames(message.slice(0, -advice.length)) + own(notice, field);
}

/** The field beside which an error of the library belongs. */
export function fieldOf({ code, option, file, row, column }: Notice, choices: Choices): Field {
  const { by, graph, graphFile, coordinatesFile } = choices;
  if (by && graph === "file" && graphFile && file === graphFile.name) return "graphFile";
  const places = usesCoordinates(choices) && coordinatesFile;
  if (places && (file === places.name || option === "coordinates")) return "coordinatesFile";
  const field = FIELDS.get(option);
  if (field && REMEDIES.includes(field)) return field;

  const axes = usesCoordinates(choices) && !places ? (["x", "y"] as const) : [];
  const exposure = choices.family === "poisson" ? (["exposure"] as const) : [];
  const role = (["target", "by", "weights", ...exposure, ...axes] as const).find(
    (name) => choices[name] === column,
  );
  // If the very first row has no date, the column holds none, and the grouping is what is wrong.
  if (role === "by" && code === "not-a-date" && row !== undefined && row <= 2) return "grouping";
  if (role) return role;
  return row !== undefined && column !== undefined ? "features" : (field ?? "files");
}
