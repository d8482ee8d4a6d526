import { Actions, Button, CardLayout, type Page, renderPage, TextField } from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";

export function withHeader(page: Page, name: string, value: string): Page {
  return { ...page, headers: { ...page.headers, [name]: value } };
}

export function renderSignIn(call: ConsoleCall, error?: string): Page {
  const page = renderPage({
    title: "Sign in",
    status: 401,
    content: (
      <CardLayout heading="Sign in to the console" lead="This mock asks for its admin token.">
        <form method="post" action={call.href("/sign-in")} class="stack">
          <input type="hidden" name="origin" value={call.origin} />
          <TextField
            type="password"
            name="token"
            label="Admin token"
            hint="The value of --admin-token, or the one that kid-mock printed when it started."
            error={error}
            autocomplete="current-password"
            autofocus
            required
          />
          <Actions>
            <Button>Sign in</Button>
          </Actions>
        </form>
      </CardLayout>
    ),
  });
  return withHeader(page, "www-authenticate", "Bearer");
}
