/** What a page says about a product: its section, its notices and how its permissions stand. */
export const PRODUCTS_CSS = `
.group-title { margin-bottom: .625rem; font-size: .9375rem; font-weight: 600; }

.notices { padding: .875rem; background: var(--sunken); border-radius: var(--radius); list-style: none; font-size: .9375rem; line-height: 1.4; }
.notices li + li { margin-top: .75rem; }
.notices strong { font-size: .875rem; }
.notices p { color: var(--muted); font-size: .875rem; white-space: pre-line; }

.states { padding: 0; list-style: none; font-size: .9375rem; }
.states li { display: flex; align-items: center; justify-content: space-between; gap: .75rem; }
.states li + li { margin-top: .5rem; }
.states .badge { flex: none; }
.states strong { flex: none; max-width: 50%; text-align: right; }

.product-section { overflow: hidden; border: 1px solid var(--line); border-radius: .875rem; }
.product-section-head {
  display: flex; align-items: center; justify-content: space-between; gap: .75rem; padding: .75rem .875rem;
  background: color-mix(in srgb, var(--brand) 9%, var(--surface));
}
.product-section-head > :not(:first-child) { flex: none; }
.product-section-head > .badge { background: var(--surface); }
@media (max-width: 19rem) { .product-section-head { flex-wrap: wrap; } }
.product-section > .choice { border-width: 1px 0 0; border-radius: 0; }
.product-section-body { gap: 1rem; padding: .875rem; border-top: 1px solid var(--line); }
.product-section-body:empty, .choice:has(> input:not(:checked)) + .foldable { display: none; }
`;
