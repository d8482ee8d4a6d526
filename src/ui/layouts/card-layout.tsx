import type { ComponentChildren, JSX } from "preact";
import { brandProperties } from "../brand-palette.js";
import { Badge } from "../components/badge.js";
import { type Brand, ProductName } from "../components/product-name.js";
import { PageHeading, type PageHeadingProps } from "./page-heading.js";

interface CardLayoutProps extends PageHeadingProps {
  /** Left out where no one product is concerned. */
  brand?: Brand;
  children?: ComponentChildren;
}

/** One phone-first card, for parents and players. */
export function CardLayout({
  brand = { name: "kid-mock" },
  heading,
  lead,
  children,
}: CardLayoutProps): JSX.Element {
  return (
    <div class="card-layout branded" style={brandProperties(brand.color)}>
      <div class="card">
        <header>
          <ProductName brand={brand} />
          <Badge tone="warning">Mock</Badge>
        </header>
        <main class="stack">
          <PageHeading heading={heading} lead={lead} />
          {children}
        </main>
      </div>
      <footer>
        <strong>This is a mock, not k-ID.</strong> Nothing here is real consent or a real age check, so use
        made-up details.
      </footer>
    </div>
  );
}
