/** What the console adds to the page kit. */
export const CONSOLE_CSS = `
[data-live]:empty { display: none; }
time, .badge { white-space: nowrap; }
time { font-variant-numeric: tabular-nums; }
h1 .badge, h1 .product-name { vertical-align: middle; }
.page-heading { flex: 1 1 24rem; }
.masthead-status { gap: .5rem 1.125rem; }
.masthead-status a, .link-button { padding: 0; border: 0; background: none; color: inherit; font: inherit; text-decoration: none; cursor: pointer; }
.masthead-status a:hover, .link-button:hover { color: var(--text); text-decoration: underline; }
#live-switch {
  padding: .125rem .75rem; border: 1px solid var(--line); border-radius: 1rem;
  background: none; color: var(--text); font: inherit; font-weight: 500; cursor: pointer;
}
#live-switch::before { content: ""; display: inline-block; width: .5rem; height: .5rem; margin-right: .4rem; border-radius: 50%; background: var(--error); }
#live-switch[data-state=Live]::before { background: #22a35a; }
#live-switch[data-state=Paused]::before { background: var(--control-line); }

.tabs { display: flex; flex-wrap: wrap; gap: .25rem; }
.tabs a { padding: .3125rem .875rem; border-radius: 1rem; color: var(--muted); font-size: .875rem; font-weight: 500; text-decoration: none; text-transform: capitalize; }
.tabs a:hover { color: var(--text); }
.tabs a[aria-current] { background: var(--surface); color: var(--text); box-shadow: inset 0 0 0 1px var(--control-line); }

.product-link { color: inherit; text-decoration: none; }
#catalog .product-link { color: var(--accent); }
.product-link:hover bdi, #catalog .product-link bdi { text-decoration: underline; text-underline-offset: .2em; }
.product-link .product-name { gap: .45em; font-weight: 500; }
.product-link .product-tile { width: 1.75em; height: 1.75em; border-radius: .5em; font-weight: 600; }
.acting { display: inline-flex; flex-wrap: wrap; align-items: center; gap: .25rem .5rem; vertical-align: middle; }
.copyable { display: inline-flex; align-items: center; gap: .625rem; }
.copyable .button { flex: none; min-height: 1.625rem; padding: 0 .5rem; font-size: .75rem; }
.buttons { display: flex; flex-wrap: wrap; align-items: center; gap: .375rem .5rem; }
@media (min-width: 40.01rem) {
  .table td:not(.nowrap) > div { width: auto; min-width: 7rem; max-width: none; }
  .table .acting { width: max-content; max-width: 18rem; }
  #catalog th:nth-child(1) { width: 24%; }
  #catalog th:nth-child(2) { width: 9%; }
  #catalog th:nth-child(3) { width: 13%; }
  #catalog th:nth-child(4) { width: 26%; }
  .table .buttons { flex-wrap: nowrap; }
}

.facts { display: flex; flex-wrap: wrap; gap: .875rem 2.5rem; }
.facts dt { margin-bottom: .125rem; color: var(--muted); font-size: .8125rem; }
.fields { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 13rem), 1fr)); align-items: start; gap: 1rem; }
.wide-layout .field > :where(input, select, textarea) { min-height: 2.375rem; padding: .3125rem .625rem; }
.wide-layout .field > label, .wide-layout legend { font-size: .875rem; }
.wide-layout .button:not(.button-small) { min-height: 2.375rem; }
form .columns:not(:has(.panel)) { grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr)); }
.fields-with-button > .button { justify-self: start; margin-top: 1.6875rem; }
.narrow { max-width: 44rem; }
.save-bar { position: sticky; bottom: 0; z-index: 2; padding: .75rem 0; border-top: 1px solid var(--line); background: var(--page); }
html:has(.save-bar) { scroll-padding-bottom: 6rem; }

.switch { display: flex; align-items: center; gap: .5rem; min-height: 1.5rem; padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
.switch { scroll-margin-top: 60vh; }
.half { scroll-margin-top: 4rem; }
.switch::before {
  content: ""; width: 2.25rem; height: 1.25rem; border-radius: 1rem;
  background: radial-gradient(circle at var(--knob, .625rem) 50%, #fff .4rem, transparent .45rem) var(--control-line);
}
.switch[aria-checked=true]::before { --knob: 1.625rem; background-color: var(--brand); }

.row-list { gap: .75rem; }
.list-row { display: flex; flex-wrap: wrap; align-items: start; gap: .75rem; padding-bottom: .75rem; border-bottom: 1px solid var(--line); }
.list-row > .field { flex: 1 1 7rem; }
.list-row > .field:has(textarea), .list-row-permission > .field:first-child, .list-row-preference > .field:is(:nth-child(1), :nth-child(3)) { flex: 2 1 14rem; }
.list-row > .row-list { flex: 1 1 100%; order: 1; padding-left: 1rem; border-left: 2px solid var(--line); }
.list-row-permission > .field { flex-basis: 9rem; }
.list-row .field > label { color: var(--muted); font-size: .8125rem; font-weight: 500; }
.list-row > :is(.button, .choice) { margin-top: 1.75rem; }
.list-row > .choice { gap: .5rem; padding: .25rem; border: 0; }
.list-row-preference:has(option[value=selection]:checked) > .field:has([name$=".min"], [name$=".max"]),
.list-row-preference:not(:has(option[value=selection]:checked)) > .field:has([name$=".options"]) { display: none; }

.story { padding: 0; list-style: none; }
.story > li { position: relative; margin: 0; padding: 0 0 .875rem 1.75rem; }
.story > li::before { content: ""; position: absolute; inset: .75rem auto -.75rem .3125rem; border-left: 2px solid var(--line); }
.story > li:last-child::before { content: none; }
.story > li::after { content: ""; position: absolute; top: .4375rem; left: 0; width: .75rem; height: .75rem; border: 2px solid var(--control-line); border-radius: 50%; background: var(--page); }
.story > li:has(.event)::after { border-color: var(--accent); background: var(--accent); }
.story > li, .event { display: grid; grid-template-columns: minmax(0, 1fr); gap: .625rem; }
.step-line { display: flex; flex-wrap: wrap; align-items: center; gap: .25rem .625rem; min-height: 1.625rem; }
@media (min-width: 60rem) { .step-line > a:first-child { min-width: 16.5rem; } }
.step-line > time { margin-left: auto; color: var(--muted); font-size: .8125rem; }
.half { gap: .75rem; padding: 1rem; }
.half > header { display: flex; align-items: center; justify-content: space-between; gap: .75rem; }
.half > header .buttons { flex: none; }
.half > header .product-name { font-weight: 600; }
.half .code-block code { font-size: .78125rem; line-height: 1.5; }
.attempts { padding: 0; list-style: none; font-size: .875rem; }
.attempts > li + li { margin-top: .625rem; }
.attempts summary { font-weight: 400; }
.attempts details[open] > summary { margin-bottom: .5rem; }
.attempts p { margin-top: .375rem; color: var(--error); }

.guide { padding: 0; list-style: none; counter-reset: step; }
.guide > li { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); gap: 1rem 2rem; margin: 0; counter-increment: step; }
.guide .stack { gap: .75rem; }
.guide h2::before {
  content: counter(step); display: inline-grid; place-items: center; width: 1.625rem; height: 1.625rem; margin-right: .625rem;
  border-radius: 50%; background: var(--sunken); font-size: .875rem;
}
.guide > [aria-current] { border-color: var(--accent); }
.guide > [aria-current] h2::before { background: var(--brand); color: var(--on-brand); }
.curl { position: relative; }
.curl figcaption { padding-right: 4.5rem; }
.curl .button { position: absolute; top: .3125rem; right: .5rem; min-height: 1.625rem; padding: 0 .5rem; font-size: .75rem; }
@media (max-width: 52rem) { .guide > li { grid-template-columns: minmax(0, 1fr); } }

.clock-reading { font: 600 1.5rem var(--mono); }
.mail-frame { width: 100%; height: 30rem; border: 1px solid var(--line); border-radius: var(--radius); background: #fff; }
`;
