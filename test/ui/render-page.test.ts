import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { type FrameAncestors, type Page, renderMessagePage, renderPage } from "../../src/ui/index.js";

const blank = { title: "Blank", content: null };

function directive(page: Page, name: string): string | undefined {
  const directives = page.headers["content-security-policy"]?.split("; ");
  return directives?.find((text) => text.startsWith(`${name} `))?.slice(name.length + 1);
}

describe("renderPage", () => {
  it("allows no script, frame or cache by default", () => {
    const page = renderPage(blank);
    expect(page.status).toBe(200);
    expect(page.body).toMatch(/^<!doctype html><html lang="en">/);
    expect(page.headers).toMatchObject({
      "cache-control": "no-store",
      "referrer-policy": "same-origin",
      "x-content-type-options": "nosniff",
    });
    for (const name of ["default-src", "script-src", "frame-ancestors"]) {
      expect(directive(page, name)).toBe("'none'");
    }
    expect(directive(page, "form-action")).toBeUndefined();
  });

  it("allows a script by the hash of the text that a browser parses", () => {
    const page = renderPage({ ...blank, scripts: ['if (1 < 2)\r\ngo("a&b");'] });
    const hash = createHash("sha256").update('if (1 < 2)\ngo("a&b");').digest("base64");
    expect(page.body).toContain('<script>if (1 < 2)\r\ngo("a&b");</script>');
    expect(directive(page, "script-src")).toBe(`'sha256-${hash}'`);
  });

  it("refuses inline text that would end its element", () => {
    expect(() => renderPage({ ...blank, scripts: ['"</SCRIPT>"'] })).toThrow("inline script");
    expect(() => renderPage({ ...blank, css: "</style>" })).toThrow("inline style");
  });

  it.each<[FrameAncestors, string | undefined]>([
    ["any", undefined],
    [[], undefined],
    [["https://*.example.com", "http://localhost:3000"], "https://*.example.com http://localhost:3000"],
    [["https://a.example; script-src *", "https://b.example"], "https://b.example"],
    [["https://a.example\n"], "'none'"],
  ])("turns the frame ancestors %j into %s", (frameAncestors, expected) => {
    expect(directive(renderPage({ ...blank, frameAncestors }), "frame-ancestors")).toBe(expected);
  });

  it("shows markup in a message as text", () => {
    const markup = '"><marquee>';
    const page = renderMessagePage({
      status: 410,
      title: markup,
      text: markup,
      brand: { name: markup, color: markup },
    });
    expect(page.status).toBe(410);
    expect(page.body).not.toContain("<marquee");
    expect(page.body).toContain("<h1>&quot;>&lt;marquee></h1>");
    expect(page.body).toContain("This is a mock, not k-ID.");
  });
});
