import { type ComponentChildren, createContext, type JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Problem } from "../../../lib/refusal.js";
import { Button, HiddenFields } from "../../../ui/index.js";
import { useCall } from "../call.js";
import { CONSOLE_PREFIX } from "../view.js";
import { FormValues } from "./form-values.js";

interface FormState {
  /** Makes its fields' ids unique in the page, and the same at every render. */
  readonly id: string;
  readonly values: FormValues;
  /** Those of the refusal that brought the form back. */
  readonly problems: readonly Problem[];
}

export const FormContext = createContext<FormState>({ id: "", values: new FormValues([]), problems: [] });

export function useForm(): FormState {
  return useContext(FormContext);
}

interface FormProps {
  /** A console path. */
  action: string;
  /** Shown until the form is refused; then it shows what was typed. */
  initial?: object;
  class?: string;
  children: ComponentChildren;
}

export function Form({ action, initial = {}, class: className = "stack", children }: FormProps): JSX.Element {
  const call = useCall();
  const refusal = call.request.path === CONSOLE_PREFIX + action ? call.refusal : undefined;
  const values = refusal ? call.typed : FormValues.of(initial);
  return (
    // The flows judge every value, so the browser's own checks stay out of it.
    <form method="post" action={call.href(action)} class={className} novalidate autocomplete="off">
      <FormContext.Provider value={{ id: action, values, problems: refusal?.problems ?? [] }}>
        {children}
      </FormContext.Provider>
    </form>
  );
}

interface ActionButtonProps {
  action: string;
  fields?: Readonly<Record<string, string | number>>;
  variant?: "primary" | "secondary" | "danger";
  /** A question to ask before something that cannot be undone. */
  confirm?: string;
  /** For screen readers, where a list repeats the button. */
  label?: string;
  children: ComponentChildren;
}

/** A form that is only a button. */
export function ActionButton(props: ActionButtonProps): JSX.Element {
  const { action, fields = {}, variant = "secondary", confirm, label, children } = props;
  return (
    <form method="post" action={useCall().href(action)} data-confirm={confirm}>
      <HiddenFields fields={fields} />
      <Button small variant={variant} aria-label={label}>
        {children}
      </Button>
    </form>
  );
}

type DecisionButtonsProps = Pick<ActionButtonProps, "fields" | "children"> & { list: string; id: string };

/** Approve and Deny for a challenge or a verification, with a link to its own page as the child. */
export function DecisionButtons(props: DecisionButtonsProps): JSX.Element {
  const { list, id, fields, children } = props;
  return (
    <div class="buttons">
      <ActionButton
        action={`${list}/${id}/approve`}
        fields={fields}
        variant="primary"
        label={`Approve ${id.slice(0, 8)}`}
      >
        Approve
      </ActionButton>
      <ActionButton action={`${list}/${id}/deny`} variant="danger" label={`Deny ${id.slice(0, 8)}`}>
        Deny
      </ActionButton>
      {children}
    </div>
  );
}
