import type { FastifyRequest } from "fastify";
import type { Refusal } from "../../lib/refusal.js";
import {
  Actions,
  CardLayout,
  LinkButton,
  type Page,
  renderMessagePage,
  renderPage,
  Submit,
  TextField,
} from "../../ui/index.js";
import { ConsoleCall } from "./call.js";

const TITLES: Readonly<Record<number, string>> = { 403: "Refused", 404: "Not found", 500: "That failed" };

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
          <Submit>Sign in</Submit>
        </form>
      </CardLayout>
    ),
  });
  return withHeader(page, "www-authenticate", "Bearer");
}

/** Shows nothing of the mock's state, since the reader may not be signed in. */
export function renderRefusal(refusal: Refusal, request: FastifyRequest): Page {
  const call = new ConsoleCall(request);
  if (refusal.status === 401) return renderSignIn(call);
  const status = refusal.ordinaryStatus;
  return renderMessagePage({
    status,
    title: TITLES[status] ?? "That did not work",
    tone: "error",
    text: refusal.message,
    extra: status !== 403 && (
      <Actions>
        <LinkButton href={call.href("/")}>Back to the console</LinkButton>
      </Actions>
    ),
  });
}
