import { CardLayout, type Page, renderPage, Submit, TextField } from "../../../ui/index.js";

interface CodeMistake {
  readonly status: number;
  readonly typed: string;
  readonly message: string;
}

const CSS =
  "#otp { font: 600 1.5rem/1.5 var(--mono); letter-spacing: .2em; text-align: center; text-transform: uppercase; }";

/** Where a parent types the code that the game shows. */
export function codePage(basePath: string, mistake?: CodeMistake): Page {
  return renderPage({
    title: "Enter your code",
    status: mistake?.status,
    frameAncestors: "any",
    css: CSS,
    content: (
      <CardLayout heading="Enter your code" lead="Your child's game or app shows six letters and digits.">
        <form action={`${basePath}/authorize`} class="stack">
          <TextField
            label="Code"
            name="otp"
            id="otp"
            value={mistake?.typed}
            error={mistake?.message}
            required
            autocomplete="one-time-code"
            autocapitalize="characters"
            spellcheck={false}
          />
          <Submit>Continue</Submit>
        </form>
      </CardLayout>
    ),
  });
}
