import type { JSX } from "preact";
import { isPlainObject } from "../../../lib/normalise.js";
import { type CallRecord, presentCall } from "../../../runtime/journal.js";
import { Alert, CodeBlock } from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";
import { AnswerBadge } from "../components/badges.js";
import { IdLink, Link, Owner } from "../components/links.js";

function answerOf(record: CallRecord): Record<string, unknown> {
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

export function Caller({ record }: { record: CallRecord }): JSX.Element {
  const { productId, targetProductId, mode } = record;
  if (productId === undefined) return <span class="muted">No known key</span>;
  if (targetProductId === undefined) return <Owner productId={productId} mode={mode} />;
  return <Owner productId={targetProductId} initiatorId={productId} mode={mode} />;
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

const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g;
const SUBJECT_LISTS = {
  challenges: "Challenge",
  verifications: "Verification",
  sessions: "Session",
} as const;

/** Links to the stored records that a call names, the most telling first. */
export function subjectsOf(
  { world }: ConsoleCall,
  { query, body, response }: CallRecord,
): [string, JSX.Element][] {
  const ids = [...new Set(`${query} ${body} ${response}`.match(UUID))].slice(0, 5);
  return Object.entries(SUBJECT_LISTS).flatMap(([list, noun]) =>
    ids
      .filter((id) => world.store[list as keyof typeof SUBJECT_LISTS].find(id))
      .map((id): [string, JSX.Element] => [noun, <IdLink list={`/${list}`} id={id} />]),
  );
}
