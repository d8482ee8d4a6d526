/** Compact, since these pages usually live in a frame 600 pixels high. */
export const PLAYER_CSS = `
.methods { margin: 0; padding: 0; list-style: none; border: 1px solid var(--line); border-radius: var(--radius); }
.methods li { margin: 0; }
.methods li + li { border-top: 1px solid var(--line); }
.methods li > * {
  display: flex; align-items: center; justify-content: space-between; gap: .75rem;
  min-height: 2.75rem; padding: .5rem .875rem; border-radius: var(--radius); font-weight: 500;
}
.methods .badge { flex: none; }
.methods a { color: inherit; text-decoration: none; }
.methods a::after { content: "›" / ""; color: var(--muted); font-size: 1.25rem; line-height: 1; }
.methods a > .badge { margin-left: auto; }
.methods a:hover { background: var(--sunken); }
.presets { display: flex; flex-wrap: wrap; gap: .5rem; }
.presets .button { flex: 1 1 0; flex-direction: column; gap: 0; min-height: 2.75rem; padding-inline: .375rem; white-space: nowrap; }
.presets small { font-size: .8125rem; font-weight: 400; }
.field-and-button { display: grid; grid-template-columns: minmax(0, 1fr) auto; align-items: start; gap: .5rem; }
.field-and-button > .button { margin-top: calc(.9375rem * 1.5 + .375rem); }
@media (max-width: 22.5rem) {
  .methods li > :has(.badge) { flex-wrap: wrap; gap: .25rem .75rem; }
  .methods a > .badge { margin-left: 0; }
  .field-and-button { grid-template-columns: minmax(0, 1fr); }
  .field-and-button > .button { margin-top: 0; }
}
.code-and-qr { display: flex; flex-wrap: wrap; align-items: center; justify-content: center; gap: .75rem 1.25rem; }
.code-and-qr > div { flex: 1 1 10rem; }
.code-and-qr .qr-code svg { width: 8.5rem; }
#done-note:empty { margin-top: -1.25rem; }
`;
