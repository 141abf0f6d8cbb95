import { FONT } from "../drawing/canvas.js";

/** In pixels. With the page's margins below, it fits both A4 and Letter unscaled. */
export const PAGE_WIDTH = 700;

/** What a small phone leaves. */
export const PHONE_WIDTH = 328;

export const STYLE = `
:root { color-scheme: only light; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { margin: 0; color: #1c1e21; background: #fff; font: 15px/1.5 ${FONT} }
main { max-width: ${PAGE_WIDTH}px; margin: 0 auto; padding: 28px 16px 48px; overflow-wrap: anywhere }
h1 { margin: 0 0 12px; font-size: 26px; line-height: 1.2 }
h2 { margin: 28px 0 6px; padding-top: 10px; border-top: 1px solid #d9d9d9; font-size: 18px }
h2 { break-after: avoid }
p, ul { margin: 8px 0 }
ul { padding-left: 20px }
a { color: #1d5fa8 }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 20px 3px 0; border-bottom: 1px solid #ececec; text-align: left }
td { vertical-align: top; unicode-bidi: isolate }
small { color: #5c626b; font-size: 12px }
summary { margin: 8px 0; color: #1d5fa8; cursor: pointer }
.lead { font-size: 17px }
.effects dl { display: grid; grid-template-columns: fit-content(36%) minmax(0, 1fr); margin: 8px 0 }
.effects dt, .effects dd { margin: 0; padding: 5px 0; border-top: 1px solid #ececec }
.effects dt { padding-right: 14px; font-weight: 600; unicode-bidi: isolate }
.effects dd small { display: block; font-size: 13px }
.effects > small { display: block }
.picture + * { margin-top: 14px !important }
.effects > div, section > div:not([class]) { font-size: 13px }
.table { margin-bottom: 10px; overflow-x: auto }
.settings th, .settings td:first-child { white-space: nowrap }
.settings td:nth-child(2) { min-width: 6em }
.figures th { vertical-align: bottom; overflow-wrap: normal }
.figures th, .figures td { padding-right: 12px }
.figures td:first-child { min-width: 5em }
.figures :is(th, td):not(:first-child) { text-align: right }
.figures th:not(:first-child) { min-width: 3em }
.figures td:not(:first-child) { white-space: nowrap }
.forms :is(th, td) { overflow-wrap: normal }
.narrow { display: none }
pre { margin: 8px 0; padding: 10px; background: #f4f4f5; font-size: 12px; white-space: pre-wrap }
pre { user-select: all; unicode-bidi: bidi-override }
tr, li, pre, section { break-inside: avoid }
section.long { break-inside: auto }
@media screen and (max-width: 520px) {
  .wide { display: none }
  .narrow { display: block }
  .effects dl { display: block }
  .effects dd { padding-top: 0; border: 0 }
  .effects dt { padding-bottom: 0 }
  h1 { font-size: 22px }
  th, td { padding-right: 8px }
  .settings td:nth-child(2) { min-width: 5.6em }
  .settings td:first-child { white-space: normal; overflow-wrap: normal }
}
@page { margin: 14mm 12mm }
@media print { main { padding: 0 } body { font-size: 14px } }
`;
