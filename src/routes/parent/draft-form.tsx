import type { ComponentChildren, JSX } from "preact";
import { Alert, HiddenFields } from "../../ui/index.js";
import type { Draft } from "./draft.js";

export interface DraftFormProps {
  action: string;
  draft?: Draft | undefined;
  /** Posted along with what the person fills in. */
  hidden?: Readonly<Record<string, string>> | undefined;
}

/** A form that opens with the list of its mistakes. The server alone checks it, so there is one wording. */
export function DraftForm({
  action,
  draft,
  hidden = {},
  children,
}: DraftFormProps & { children: ComponentChildren }): JSX.Element {
  return (
    <form method="post" action={action} class="stack" novalidate>
      {draft && (
        <Alert tone="error" title="Nothing was saved yet">
          {draft.mistakes.map(({ field, message }) => (
            <p>{field ? <a href={`#${field}`}>{message}</a> : message}</p>
          ))}
        </Alert>
      )}
      <HiddenFields fields={hidden} />
      {children}
    </form>
  );
}
