/** Plain elements, and the few classes that pages use directly. */
export const BASE_CSS = `
*, ::before, ::after { box-sizing: border-box; }
[hidden] { display: none !important; }
html { -webkit-text-size-adjust: 100%; text-size-adjust: 100%; }
body {
  margin: 0; background: var(--page); color: var(--text); font: 1rem/1.5 var(--sans);
  overflow-wrap: anywhere; -webkit-font-smoothing: antialiased;
}
h1, h2, h3, p, ul, ol, dl, dd, figure, pre { margin: 0; }
h1, h2, h3 { font-weight: 650; line-height: 1.25; }
h1, p { text-wrap: pretty; }
h1 { font-size: 1.5rem; letter-spacing: -.02em; }
h2 { font-size: 1.0625rem; letter-spacing: -.01em; }
h3 { font-size: 1em; }
strong { font-weight: 600; }
ul, ol { padding-left: 1.25rem; }
li + li { margin-top: .25rem; }
li::marker { color: var(--muted); }
hr { margin: 0; border: 0; border-top: 1px solid var(--line); }
a { color: var(--accent); text-decoration-thickness: 1px; text-underline-offset: .2em; }
a:hover { text-decoration-thickness: 2px; }
code { font: .875em var(--mono); }
summary { cursor: pointer; font-weight: 600; }
details[open] > summary { margin-bottom: .75rem; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }

.stack { display: flex; flex-direction: column; gap: 1.25rem; }
.stack > .button, .stack > .badge { align-self: flex-start; }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem .75rem; }
.spread { justify-content: space-between; }
.divided { padding-top: 1.25rem; border-top: 1px solid var(--line); }
.muted { color: var(--muted); }
.small { font-size: .875rem; }
.center { text-align: center; }
.one-time-code { font: 600 1.75rem/1.3 var(--mono); letter-spacing: .18em; text-align: center; }
.visually-hidden {
  position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap;
}
`;
