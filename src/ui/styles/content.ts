/** The components that show things, as opposed to those that ask for them. */
export const CONTENT_CSS = `
.status-icon {
  flex: none; width: 1.25rem; height: 1.25rem;
  fill: none; stroke: var(--tone); stroke-width: 2; stroke-linecap: round; stroke-linejoin: round;
}
.alert {
  display: flex; gap: .625rem; padding: .75rem .875rem; font-size: .9375rem; line-height: 1.4;
  background: var(--tone-soft); border: 1px solid color-mix(in srgb, var(--tone) 20%, transparent);
  border-radius: var(--radius);
}
.alert-title { display: block; color: var(--tone); }
.alert p { margin-top: .375rem; }
.alert p:first-child { margin-top: 0; }
.alert a { color: inherit; }
.badge {
  display: inline-block; padding: .125rem .5625rem; border-radius: .75rem;
  background: var(--tone-soft); color: var(--tone); font-size: .75rem; font-weight: 600; line-height: 1.5;
}

.product-name { display: inline-flex; align-items: center; gap: .6em; font-weight: 600; vertical-align: middle; }
.product-tile {
  display: grid; flex: none; place-items: center; width: 2em; height: 2em; border-radius: .6em;
  background: var(--brand); color: var(--on-brand); box-shadow: inset 0 0 0 1px #8884; font-size: .8em;
}
img.product-tile { background: none; object-fit: cover; }
.product-tile::before { content: attr(data-initial); }

.link-list { padding: 0; border: 1px solid var(--line); border-radius: var(--radius); list-style: none; }
.link-list li + li { margin: 0; border-top: 1px solid var(--line); }
.link-list a {
  display: flex; align-items: center; justify-content: space-between; gap: .75rem; padding: .75rem 1rem .75rem .875rem;
  border-radius: var(--radius); color: inherit; font-weight: 500; text-decoration: none;
}
.link-list a:hover { background: var(--page); }
.link-list a::after { content: ""; flex: none; width: .5rem; height: .5rem; border: solid var(--muted); border-width: 2px 2px 0 0; rotate: 45deg; }

.definitions { font-size: .9375rem; }
.definitions > div { display: grid; grid-template-columns: min(36%, 12rem) minmax(0, 1fr); align-items: baseline; gap: 1rem; }
.definitions > div + div { margin-top: .5rem; padding-top: .5rem; border-top: 1px solid var(--line); }
.definitions dt { color: var(--muted); }

.table { position: relative; overflow-x: auto; background: var(--surface); border: 1px solid var(--line); border-radius: var(--radius); }
.table table { width: 100%; border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; }
.table th {
  padding: .5rem .875rem; background: var(--page); color: var(--muted);
  font-size: .8125rem; font-weight: 600; text-align: left; white-space: nowrap;
}
.table td { padding: .625rem .875rem; }
.table tbody tr { border-top: 1px solid var(--line); }
.table-empty { padding: 2rem 1rem; border: 1px dashed var(--line); border-radius: var(--radius); color: var(--muted); text-align: center; }
@media (min-width: 40.01rem) {
  .table .nowrap { white-space: nowrap; }
  /* Otherwise one very long value squeezes its neighbours to a letter a line. */
  .table td:not(.nowrap) > div { width: max-content; min-width: 100%; max-width: 11rem; }
}
@media (max-width: 40rem) {
  .table thead { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  .table :is(table, tbody, tr) { display: block; }
  .table tbody tr { padding: .5rem 0; }
  .table tbody tr:first-child { border-top: 0; }
  .table td { display: grid; grid-template-columns: 30% minmax(0, 1fr); align-items: baseline; gap: .75rem; padding: .25rem .875rem; }
  .table td::before { content: attr(data-label); color: var(--muted); }
  .table td:has(> div:empty) { display: none; }
}

.code-block { overflow: hidden; background: var(--page); border: 1px solid var(--line); border-radius: var(--radius); }
.code-block figcaption { padding: .5rem 1rem; border-bottom: 1px solid var(--line); color: var(--muted); font-size: .8125rem; font-weight: 600; }
.code-block pre { padding: .75rem 1rem; white-space: pre-wrap; }
.code-block code { display: block; font-size: .8125rem; line-height: 1.6; }
.code-block mark {
  display: block; margin: 0 -1rem; padding: 0 1rem;
  background: var(--warning-soft); color: var(--warning); box-shadow: inset 3px 0 var(--warning);
}

.qr-code { display: grid; justify-items: center; gap: .5rem; color: var(--muted); font-size: .875rem; text-align: center; }
.qr-code svg { width: min(100%, 14rem); border: 1px solid var(--line); border-radius: var(--radius); }
`;
