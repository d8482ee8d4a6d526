import type { JSX } from "preact";
import { Button } from "../../../ui/index.js";

export function CopyButton({ text, what }: { text: string; what: string }): JSX.Element {
  return (
    <Button type="button" small variant="secondary" data-copy={text} aria-label={`Copy ${what}`}>
      Copy
    </Button>
  );
}

export function Copyable({ text, what }: { text: string; what: string }): JSX.Element {
  return (
    <span class="copyable">
      <code>{text}</code>
      <CopyButton text={text} what={what} />
    </span>
  );
}
