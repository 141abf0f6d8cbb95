import { FONT } from "../drawing/canvas.js";

/** In pixels. With the page's margins below, it fits both A4 and Letter unscaled. */
export const PAGE_WIDTH = 700;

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
th, .coefficients td:nth-child(2), .settings td:first-child { white-space: nowrap }
.coefficients td:nth-child(3), .settings td:nth-child(2) { min-width: 8em }
pre { margin: 8px 0; padding: 10px; background: #f4f4f5; font-size: 12px; white-space: pre-wrap }
pre { user-select: all; unicode-bidi: bidi-override }
tr, li, pre, section { break-inside: avoid }
section.long { break-inside: auto }
@page { margin: 14mm 12mm }
@media print { main { padding: 0 } body { font-size: 14px } }
`;
