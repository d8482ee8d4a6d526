import type { JSX } from "preact";

interface CodeBlockProps {
  code: string;
  label?: string;
  /** Picks the lines to highlight, such as the field in which two payloads differ. */
  markLine?: (line: string) => boolean;
}

export function CodeBlock({ code, label, markLine }: CodeBlockProps): JSX.Element {
  const linesWithEnds = code.split(/(?<=\n)/);
  return (
    <figure class="code-block">
      {label && <figcaption>{label}</figcaption>}
      <pre>
        <code>{linesWithEnds.map((line) => (markLine?.(line) ? <mark>{line}</mark> : line))}</code>
      </pre>
    </figure>
  );
}
