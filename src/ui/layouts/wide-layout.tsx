import type { ComponentChildren, JSX } from "preact";
import { LOGO_URL } from "../logo.js";
import { PageHeading, type PageHeadingProps } from "./page-heading.js";

interface NavItem {
  label: ComponentChildren;
  href: string;
  current?: boolean;
}

interface WideLayoutProps extends PageHeadingProps {
  homeHref: string;
  nav: readonly NavItem[];
  /** At the far end of the header: the clock, a sandbox's name. */
  status?: ComponentChildren;
  /** Buttons beside the heading. */
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** Header, navigation and a wide main column, for the integrator. */
export function WideLayout({
  homeHref,
  nav,
  status,
  heading,
  lead,
  actions,
  children,
}: WideLayoutProps): JSX.Element {
  return (
    <div class="wide-layout">
      <header>
        <a class="skip-link" href="#main">
          Skip to content
        </a>
        <div class="masthead">
          <a class="wordmark" href={homeHref}>
            <img src={LOGO_URL} alt="" width={28} height={28} />
            kid-mock
          </a>
          <span class="muted small">A mock, not k-ID</span>
          {status && <div class="masthead-status row small">{status}</div>}
        </div>
        <nav aria-label="Main">
          {nav.map(({ label, href, current }) => (
            <a href={href} aria-current={current ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
      </header>
      <main id="main" class="stack">
        {(heading || actions) && (
          <div class="row spread">
            <PageHeading heading={heading} lead={lead} />
            {actions && <div class="row">{actions}</div>}
          </div>
        )}
        {children}
      </main>
    </div>
  );
}
