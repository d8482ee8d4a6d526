import type { ComponentChildren } from "preact";
import { renderToString } from "preact-render-to-string";
import { contentSecurityPolicy, type FrameAncestors } from "./content-security-policy.js";
import { LOGO_URL } from "./logo.js";
import { STYLESHEET } from "./styles/stylesheet.js";

export interface PageOptions {
  title: string;
  /** Usually a CardLayout or a WideLayout. */
  content: ComponentChildren;
  /** 200 by default. */
  status?: number;
  /** "none" by default. */
  frameAncestors?: FrameAncestors;
  /** Constant text, placed after the kit's own styles. */
  css?: string;
  /** Constant source texts, run in order after the content. Give them data through data attributes. */
  scripts?: readonly string[];
}

export interface Page {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export function renderPage(options: PageOptions): Page {
  const { title, content, status = 200, frameAncestors = "none", css = "", scripts = [] } = options;
  const html = renderToString(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · kid-mock`}</title>
        <link rel="icon" href={LOGO_URL} />
        <RawText tag="style" text={STYLESHEET + css} />
      </head>
      <body>
        {content}
        {scripts.map((script) => (
          <RawText tag="script" text={script} />
        ))}
      </body>
    </html>,
  );
  return {
    status,
    headers: {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": contentSecurityPolicy(scripts, frameAncestors),
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
      // With no-referrer, browsers post forms with `Origin: null`.
      "referrer-policy": "same-origin",
    },
    body: `<!doctype html>${html}`,
  };
}

/** HTML has no escaping inside these elements, so text that would move their end is refused. */
function RawText({ tag: Tag, text }: { tag: "script" | "style"; text: string }): ComponentChildren {
  const breakout = new RegExp(`</${Tag}|<!--`, "i").exec(text);
  if (breakout) throw new Error(`An inline ${Tag} cannot contain "${breakout[0]}".`);
  return <Tag dangerouslySetInnerHTML={{ __html: text }} />;
}
