import { type ComponentChildren, h } from "preact";
import { describe, expect, it } from "vitest";
import {
  CheckboxRow,
  CodeBlock,
  QrCode,
  renderPage,
  SelectField,
  TextAreaField,
  TextField,
} from "../../src/ui/index.js";

function render(...content: ComponentChildren[]): string {
  const { body } = renderPage({ title: "Components", content });
  return body.slice(body.indexOf("<body>"));
}

describe("components", () => {
  it("ties a field to its label, error and hint", () => {
    const html = render(
      h(TextField, { id: "mail", name: "email", label: "Email", hint: "Any", error: "Missing" }),
    );
    expect(html).toContain('<label for="mail">');
    expect(html).toContain('id="mail" aria-invalid="true" aria-describedby="mail-error mail-hint"');
    expect(html).toContain('id="mail-error">Missing');
    expect(html).toContain('id="mail-hint">Any');
  });

  it("gives repeated fields their own ids, the same on every render", () => {
    const renderTwo = (): string => render([1, 2].map(() => h(TextField, { name: "age", label: "Age" })));
    expect(new Set(renderTwo().match(/ id="[^"]+"/g)).size).toBe(2);
    expect(renderTwo()).toBe(renderTwo());
  });

  it("shows typed markup as text", () => {
    const value = '"></textarea><marquee>';
    const field = { name: "field", label: value, error: value, value };
    const html = render(
      h(TextField, field),
      h(TextAreaField, field),
      h(SelectField, { ...field, options: [{ value, label: value }] }),
      h(CheckboxRow, field),
      h(CodeBlock, { code: value, markLine: () => true }),
    );
    expect(html).not.toContain("<marquee");
    expect(html).toMatch(/<option [^<]* selected/);
  });

  it("submits a locked checkbox only when it is checked", () => {
    const locked = { name: "permission", value: "chat", label: "Chat", locked: true };
    expect(render(h(CheckboxRow, { ...locked, checked: true }))).toContain(
      'type="hidden" name="permission" value="chat"',
    );
    expect(render(h(CheckboxRow, locked))).not.toContain('type="hidden"');
  });

  it("draws a QR code up to its capacity, and says so beyond it", () => {
    expect(render(h(QrCode, { value: "x".repeat(2953), label: "Scan" }))).toContain("M4 4h7v1H4z");
    expect(render(h(QrCode, { value: "x".repeat(2954), label: "Scan" }))).toContain("too long");
  });
});
