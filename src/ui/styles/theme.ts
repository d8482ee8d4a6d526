import { brandProperties, SUNKEN_BACKGROUND } from "../brand-palette.js";

/** Every colour, as a custom property. A page's own CSS should use these, to follow the theme. */
export const THEME_CSS = `
:root {
  color-scheme: light dark;
  ${brandProperties()}
  --sans: -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Noto Sans", Arial, system-ui, sans-serif;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "Liberation Mono", monospace;
  --radius: .625rem;
  --page: #f6f7fa; --surface: #fff; --sunken: ${SUNKEN_BACKGROUND.light};
  --text: #171b26; --muted: #586174;
  --line: #e2e5ec; --control-line: #8a92a3;
  --shadow: 0 1px 2px #1018280d; --shadow-raised: 0 1px 2px #1018280d, 0 16px 40px -16px #10182829;
  --info: #1b53b8; --info-soft: #eaf2ff;
  --success: #13683c; --success-soft: #e4f6eb;
  --warning: #7f4d00; --warning-soft: #fff3d6;
  --error: #b42323; --error-soft: #fdeded;
}
:root, .branded { --accent: var(--accent-light); }
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0e1016; --surface: #171a23; --sunken: ${SUNKEN_BACKGROUND.dark};
    --text: #eceef4; --muted: #a2aabb;
    --line: #2b303d; --control-line: #697286;
    --shadow: none; --shadow-raised: 0 16px 40px -16px #000a;
    --info: #93bbff; --info-soft: #172641;
    --success: #74d9a0; --success-soft: #132d21;
    --warning: #f2c66b; --warning-soft: #322812;
    --error: #ff9d9d; --error-soft: #381b1e;
  }
  :root, .branded { --accent: var(--accent-dark); }
}
.tone-neutral { --tone: var(--muted); --tone-soft: var(--sunken); }
.tone-info { --tone: var(--info); --tone-soft: var(--info-soft); }
.tone-success { --tone: var(--success); --tone-soft: var(--success-soft); }
.tone-warning { --tone: var(--warning); --tone-soft: var(--warning-soft); }
.tone-error { --tone: var(--error); --tone-soft: var(--error-soft); }
`;
