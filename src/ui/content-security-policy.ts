import { createHash } from "node:crypto";

/** Who may frame a page. A list reads like a product's target origins: an empty one means any. */
export type FrameAncestors = "any" | "none" | readonly string[];

const ORIGIN = /^([a-z][a-z0-9+.-]*:\/\/)?(\*|(\*\.)?[a-z0-9-]+(\.[a-z0-9-]+)*)(:(\d{1,5}|\*))?\/?$/i;

/** There is no form-action: browsers apply it to redirects too, and a form may end in an app link. */
export function contentSecurityPolicy(scripts: readonly string[], frameAncestors: FrameAncestors): string {
  return [
    "default-src 'none'",
    `script-src ${sourceList(scripts.map(hashSource))}`,
    // Brand colours travel in style attributes, and a srcdoc frame of mail inherits this policy.
    "style-src 'unsafe-inline'",
    "img-src data:",
    "connect-src 'self'",
    "frame-src 'self'",
    "base-uri 'none'",
    ...frameAncestorsDirective(frameAncestors),
  ].join("; ");
}

function frameAncestorsDirective(ancestors: FrameAncestors): string[] {
  if (ancestors === "none") return ["frame-ancestors 'none'"];
  // Left out rather than `*`, which does not match file: pages or an app's own scheme.
  if (ancestors === "any" || ancestors.length === 0) return [];
  // Origins are typed by users: anything else could add a directive or break the header.
  return [`frame-ancestors ${sourceList(ancestors.filter((origin) => ORIGIN.test(origin)))}`];
}

function hashSource(script: string): string {
  // The HTML parser normalises line ends before the browser hashes the text.
  const parsed = script.replace(/\r\n?/g, "\n");
  return `'sha256-${createHash("sha256").update(parsed).digest("base64")}'`;
}

function sourceList(sources: readonly string[]): string {
  return sources.length === 0 ? "'none'" : sources.join(" ");
}
