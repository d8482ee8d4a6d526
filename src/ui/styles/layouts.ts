export const LAYOUTS_CSS = `
.page-heading p { margin-top: .375rem; }

.card-layout {
  min-height: 100vh; padding: .75rem;
  background: linear-gradient(color-mix(in srgb, var(--brand) 12%, transparent), transparent 22rem);
}
.card {
  --inset: 1.25rem;
  max-width: 30rem; margin: 0 auto; overflow: hidden;
  background: var(--surface); border: 1px solid var(--line); border-radius: 1.125rem;
  box-shadow: var(--shadow-raised);
}
.card > header {
  display: flex; align-items: center; justify-content: space-between; gap: 1rem;
  padding: 1rem var(--inset); border-bottom: 1px solid var(--line); font-size: 1.0625rem;
}
.card > header .badge { flex: none; }
.card > header .product-tile { font-size: 1.125rem; }
.card > main { padding: 1.5rem var(--inset) var(--inset); }
.card-layout > footer {
  max-width: 24rem; margin: 0 auto; padding: 1.25rem 1rem;
  color: var(--muted); font-size: .8125rem; text-align: center;
}
.card-layout > footer strong { display: block; color: var(--text); }
@media (min-width: 36rem) {
  .card { --inset: 2rem; }
  .card-layout { padding-top: clamp(1rem, 7vh, 4rem); }
}

.message { display: grid; justify-items: center; gap: .5rem; padding: 1rem 0; text-align: center; }
.message .status-icon {
  width: 3.5rem; height: 3.5rem; margin-bottom: .5rem; padding: .875rem;
  border-radius: 50%; background: var(--tone-soft);
}

.wide-layout { --gutter: max(clamp(1rem, 3vw, 2rem), (100% - 72rem) / 2); font-size: .9375rem; }
.wide-layout > header { padding: 0 var(--gutter); background: var(--surface); border-bottom: 1px solid var(--line); }
.wide-layout > main { padding: 1.75rem var(--gutter) 4rem; }
.masthead { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem .75rem; padding: 1rem 0 .375rem; }
.masthead-status { margin-left: auto; color: var(--muted); }
.wordmark {
  display: flex; align-items: center; gap: .625rem;
  color: inherit; font-size: 1.0625rem; font-weight: 650; letter-spacing: -.01em; text-decoration: none;
}
.wide-layout > header nav { display: flex; flex-wrap: wrap; gap: 0 1.5rem; margin-bottom: -1px; }
.wide-layout > header nav a { padding: .625rem 0; color: var(--muted); font-weight: 500; text-decoration: none; }
.wide-layout > header nav a:hover { color: var(--text); }
.wide-layout > header nav a[aria-current] { color: var(--text); border-bottom: 2px solid var(--accent); }
.skip-link {
  position: absolute; top: -4rem; padding: .5rem 1rem; border-radius: var(--radius); background: var(--surface);
}
.skip-link:focus { top: .625rem; }

.panel {
  gap: 1rem; padding: clamp(1rem, 3vw, 1.25rem);
  background: var(--surface); border: 1px solid var(--line); border-radius: .875rem; box-shadow: var(--shadow);
}
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 20rem), 1fr)); gap: 1.25rem; }
`;
