import { figureWidth, fontFamily, muted, ink } from '../figure/theme.js';

const screen = `
:root { color-scheme: light; --muted: ${muted}; --rule: #d9dee3; --accent: #0b4f79; }
body { max-width: ${figureWidth}px; margin: 0 auto; padding: 36px 20px 80px; background: #fff; color: ${ink};
  font: 15px/1.5 ${fontFamily}; overflow-wrap: break-word; }
h1 { margin: 2px 0 6px; font-size: 29px; line-height: 1.2; }
h2 { margin: 48px 0 14px; padding-bottom: 6px; border-bottom: 2px solid var(--accent); color: var(--accent); font-size: 21px; }
h3 { margin: 34px 0 8px; color: var(--accent); font-size: 17px; }
h4, h5 { margin: 22px 0 6px; font-size: 15px; }
blockquote { margin: 12px 24px; color: var(--muted); }
li p { margin: 4px 0; }
main a { color: var(--accent); }
section:first-child h2 { margin-top: 22px; }
header p { margin: 0; color: var(--muted); }
header .kind { color: var(--accent); font-size: 12px; font-weight: bold; letter-spacing: .09em; text-transform: uppercase; }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-top: 14px; font-size: 13px; }
nav a { color: var(--accent); text-decoration: none; }
nav a:hover { text-decoration: underline; }
code { padding: 1px 4px; border-radius: 3px; background: #eef1f4; font-size: .9em; white-space: nowrap; }

.notice { margin: 12px 0; padding: 10px 14px; border-left: 4px solid var(--tone); background: var(--tint); }
.notice p { margin: 3px 0 0; font-size: 14px; }
.notice p:first-child { margin: 0; }
.notice strong { display: block; color: var(--tone); font-size: 17px; }
.good { --tone: #0b5f94; --tint: #ebf4fa; }
.caution { --tone: #8a5d00; --tint: #fdf6e3; }
.bad { --tone: #b03f00; --tint: #fdeee4; }
.neutral { --tone: #4b5660; --tint: #f3f5f7; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(190px, 1fr)); gap: 12px; margin: 12px 0; }
.tiles .notice { margin: 0; }
.tiles strong { font-size: 21px; }
.tiles small { color: var(--muted); font-size: 12.5px; }
.tiles p { font-size: 13px; }

figure { margin: 28px 0; }
figcaption { margin-bottom: 8px; color: var(--muted); font-size: 13.5px; }
figcaption b { color: ${ink}; }
figure > svg { display: block; width: 100%; height: auto; }
.save { float: right; margin-left: 14px; }
button { margin-left: 4px; padding: 1px 7px; border: 1px solid var(--rule); border-radius: 3px; background: none;
  color: var(--accent); font: inherit; font-size: 11.5px; cursor: pointer; }
button:hover { background: #ebf4fa; }
details { margin: 18px 0; }
summary { padding: 8px 14px; background: #f3f5f7; color: var(--accent); cursor: pointer; }

.scroll { clear: both; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; border-block: 1.5px solid ${ink}; font-size: 13px; line-height: 1.35; }
th, td { padding: 4px 8px; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid ${ink}; vertical-align: bottom; }
th small { display: block; color: var(--muted); font-size: .92em; font-weight: normal; }
.number + :not(.number) { padding-left: 20px; }
tbody tr:nth-child(even) { background: #f6f8f9; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number, td.label { white-space: nowrap; }

@media screen and (min-width: 1320px) {
  nav { position: fixed; top: 28px; left: calc(50% - ${figureWidth / 2 + 200}px); width: 170px; flex-direction: column; gap: 7px; }
}
@media screen { .figure { content-visibility: auto; contain-intrinsic-size: auto 500px; } }
`;

const print = `
@page { margin: 14mm 13mm 16mm; @bottom-center { content: counter(page); color: ${muted}; font: 9pt ${fontFamily}; } }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  nav, .save, summary, details:not([open]) { display: none; }
  h1 { font-size: 19pt; }
  h2 { margin-top: 22pt; font-size: 14pt; }
  h3 { margin-top: 16pt; font-size: 11.5pt; }
  figure { margin: 14pt 0; }
  figcaption, .notice p, .tiles p { font-size: 8.5pt; }
  .tiles strong { font-size: 13pt; }
  table { font-size: 8pt; }
  th, td { padding: 2pt 4pt; }
  h2, h3, h4, h5, figcaption { break-after: avoid; }
  .figure, .table:not(:has(tr:nth-child(18))), .notice, tr { break-inside: avoid; }
  .scroll { overflow: visible; }
}
`;

export const style = screen + print;
