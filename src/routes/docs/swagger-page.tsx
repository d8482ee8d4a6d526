import type { FastifyRequest } from "fastify";
import { renderToString } from "preact-render-to-string";
import { LOGO_URL } from "../../ui/logo.js";
import type { Page } from "../../ui/render-page.js";

/** The browser itself then refuses anything from another host. */
const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join("; ");

export function swaggerPage({ basePath, sandboxId }: FastifyRequest): Page {
  const html = renderToString(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>API reference · kid-mock</title>
        <link rel="icon" href={LOGO_URL} />
        <link rel="stylesheet" href={`${basePath}/docs/swagger-ui.css`} />
        <link rel="stylesheet" href={`${basePath}/docs/page.css`} />
      </head>
      <body>
        <header class="site">
          <strong>
            <img src={LOGO_URL} alt="" width="24" height="24" />
            API reference{sandboxId !== undefined && ` of sandbox ${sandboxId}`}
          </strong>
          <a href={`${basePath}/`}>Console</a>
          <a href={`${basePath}/openapi.json`}>openapi.json</a>
        </header>
        <main id="swagger-ui" data-base-path={basePath}>
          <noscript>Swagger UI needs JavaScript. The same reference is in openapi.json.</noscript>
        </main>
        <script src={`${basePath}/docs/swagger-ui-bundle.js`} />
        <script src={`${basePath}/docs/page.js`} />
      </body>
    </html>,
  );
  return {
    status: 200,
    headers: {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": POLICY,
      "x-content-type-options": "nosniff",
    },
    body: `<!doctype html>${html}`,
  };
}
