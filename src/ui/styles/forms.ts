export const FORMS_CSS = `
.field { display: grid; grid-template-columns: minmax(0, 1fr); align-content: start; gap: .375rem; }
.field > label, legend { padding: 0; font-size: .9375rem; font-weight: 600; }
.field > :where(input, select, textarea) {
  width: 100%; min-height: 2.75rem; padding: .5rem .75rem;
  background: var(--surface); color: inherit; border: 1px solid var(--control-line); border-radius: var(--radius);
}
/* Below 16px, iOS zooms in on focus. */
:where(input, select, textarea) { font: 1rem/1.5 var(--sans); }
.field > textarea { resize: vertical; }
.field > :focus-visible { outline-offset: -1px; }
.field > [aria-invalid] { border-color: var(--error); box-shadow: 0 0 0 3px var(--error-soft); }
::placeholder { color: var(--muted); opacity: 1; }
.field-hint, .field-error { color: var(--muted); font-size: .875rem; line-height: 1.4; }
.field-error { color: var(--error); font-weight: 600; }

fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
.fieldset-body { --gap: 1rem; gap: var(--gap); margin-top: .625rem; }

.choice {
  position: relative; display: flex; gap: .75rem; padding: .75rem .875rem;
  border: 1px solid var(--line); border-radius: var(--radius);
}
.choice:hover:has(:enabled:not([type=hidden])) { background: var(--page); }
.choice > input {
  position: relative; z-index: 1; flex: none; width: 1.25rem; height: 1.25rem; margin: .125rem 0 0;
  accent-color: var(--accent); cursor: pointer;
}
.choice > div { flex: 1; }
.choice label {
  display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 0 .5rem;
  font-weight: 500; cursor: pointer;
}
/* The whole row is the target, except for its links. */
.choice label::after { content: ""; position: absolute; inset: 0; }
.choice a { position: relative; z-index: 1; }
.choice > :disabled, .choice > :disabled ~ div label { cursor: not-allowed; }
/* Neighbouring rows join into one list. */
.fieldset-body > .choice + .choice {
  margin-top: calc(-1 * var(--gap) - 1px); border-top-left-radius: 0; border-top-right-radius: 0;
}
.fieldset-body > .choice:has(+ .choice) { border-bottom-left-radius: 0; border-bottom-right-radius: 0; }

.button {
  display: inline-flex; align-items: center; justify-content: center; gap: .5rem;
  min-height: 2.75rem; padding: .5rem 1.125rem; border: 1px solid var(--line); border-radius: var(--radius);
  font: inherit; font-weight: 600; line-height: 1.25; text-align: center; text-decoration: none;
  box-shadow: var(--shadow); cursor: pointer;
}
/* The border keeps the shape when the brand's colour is the page's. */
.button-primary { background: var(--brand); color: var(--on-brand); border-color: color-mix(in srgb, var(--brand), var(--accent)); }
.button-secondary { background: var(--surface); color: var(--text); border-color: color-mix(in srgb, var(--line), var(--control-line) 35%); }
.button-danger { background: var(--surface); color: var(--error); border-color: color-mix(in srgb, var(--error) 45%, var(--surface)); }
.button-primary:hover { box-shadow: 0 0 0 3px color-mix(in srgb, var(--accent) 25%, transparent); }
.button-secondary:hover { background: var(--sunken); }
.button-danger:hover { background: var(--error-soft); }
.button:disabled { opacity: .5; cursor: not-allowed; }
.button-small { min-height: 2rem; padding: .25rem .75rem; border-radius: .5rem; font-size: .875rem; }
.actions { display: flex; flex-wrap: wrap; gap: .625rem; }
.card .actions { flex-direction: column; }
.card .actions .button { width: 100%; min-height: 3rem; }
`;
