import type { AnchorHTMLAttributes, ButtonHTMLAttributes, ComponentChildren, JSX } from "preact";

interface ButtonLook {
  /** "primary" by default. */
  variant?: "primary" | "secondary" | "danger";
  /** For table rows and panel headers. */
  small?: boolean;
}

type ButtonProps = ButtonLook & Omit<ButtonHTMLAttributes, "class">;
type LinkButtonProps = ButtonLook & Omit<AnchorHTMLAttributes, "class"> & { href: string };

/** Submits its form, unless given another `type`. */
export function Button({ variant, small, ...attributes }: ButtonProps): JSX.Element {
  return <button type="submit" {...attributes} class={buttonClass({ variant, small })} />;
}

export function LinkButton({ variant, small, ...attributes }: LinkButtonProps): JSX.Element {
  return <a {...attributes} class={buttonClass({ variant, small })} />;
}

/** The buttons that end a form: full width in a card, side by side in the wide layout. */
export function Actions({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="actions">{children}</div>;
}

/** The end of a form that has only one button. */
export function Submit(props: ButtonProps): JSX.Element {
  return (
    <Actions>
      <Button {...props} />
    </Actions>
  );
}

function buttonClass({ variant = "primary", small }: ButtonLook): string {
  return `button button-${variant}${small ? " button-small" : ""}`;
}
