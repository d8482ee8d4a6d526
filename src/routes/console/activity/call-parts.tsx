import type { JSX } from "preact";
import { isPlainObject } from "../../../lib/normalise.js";
import { type CallRecord, presentCall } from "../../../runtime/journal.js";
import { Alert, CodeBlock } from "../../../ui/index.js";
import { Acting, Link } from "../components/links.js";
import { AnswerBadge, LiveModeBadge } from "../components/statuses.js";

export function answerOf(record: CallRecord): Record<string, unknown> {
  const { response } = presentCall(record);
  return isPlainObject(response) ? response : {};
}

export function CallLink({ record }: { record: CallRecord }): JSX.Element {
  const path = record.path.replace(/^\/api\/v1(?=\/)/, "");
  return (
    <Link to={`/calls/${record.id}`}>
      <code>{`${record.method} ${path.length > 100 ? `${path.slice(0, 100)}…` : path}`}</code>
    </Link>
  );
}

export function Caller({
  record: { productId, targetProductId, mode },
}: {
  record: CallRecord;
}): JSX.Element {
  if (productId === undefined) return <span class="muted">No known key</span>;
  return (
    <>
      <Acting
        actorId={targetProductId === undefined ? null : productId}
        productId={targetProductId ?? productId}
      />{" "}
      <LiveModeBadge mode={mode} />
    </>
  );
}

/** The HTTP status, and the one word of the body that says how it went. */
export function Answer({ record }: { record: CallRecord }): JSX.Element {
  const { status, error } = answerOf(record);
  const word = error ?? status;
  return (
    <span>
      <AnswerBadge status={record.status} /> {typeof word === "string" && <code class="muted">{word}</code>}
    </span>
  );
}

export function Warnings({ record }: { record: CallRecord }): JSX.Element {
  return (
    <>
      {record.warnings.map(({ code, message }) => (
        <Alert tone="warning" title={code}>
          {message}
        </Alert>
      ))}
    </>
  );
}

/** Indents JSON as it was sent. A body that is malformed, cut short or too deep to indent stays as it is. */
export function Body({ label, text }: { label: string; text: string | undefined }): JSX.Element {
  let code = text ?? "No body.";
  try {
    const indented = JSON.stringify(JSON.parse(code), null, 2);
    if (indented.length < 20 * code.length) code = indented;
  } catch {
    // Shown as text.
  }
  return <CodeBlock label={label} code={code} />;
}
