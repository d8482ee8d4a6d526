import type { ComponentChildren } from "preact";
import type { Brand } from "./components/product-name.js";
import { StatusIcon, type StatusTone } from "./components/status-icon.js";
import { CardLayout } from "./layouts/card-layout.js";
import { type Page, type PageOptions, renderPage } from "./render-page.js";

interface MessagePageOptions extends Omit<PageOptions, "content"> {
  text: ComponentChildren;
  /** "info" by default. */
  tone?: StatusTone;
  brand?: Brand;
  /** Shown under the text: a way onward, or an element with data for a script. */
  extra?: ComponentChildren;
}

/** A page that only says something: a finished flow, an expired or used link, an error. */
export function renderMessagePage({ text, tone = "info", brand, extra, ...page }: MessagePageOptions): Page {
  return renderPage({
    ...page,
    content: (
      <CardLayout brand={brand}>
        <div class={`message tone-${tone}`}>
          <StatusIcon tone={tone} />
          <h1>{page.title}</h1>
          <p class="muted">{text}</p>
        </div>
        {extra}
      </CardLayout>
    ),
  });
}
