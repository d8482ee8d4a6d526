import type { FastifyRequest } from "fastify";
import type { Refusal } from "../../lib/refusal.js";
import { Actions, LinkButton, type Page, renderMessagePage } from "../../ui/index.js";
import { ConsoleCall } from "./call.js";
import { renderSignIn } from "./sign-in/sign-in-page.js";

const TITLES: Readonly<Record<number, string>> = { 403: "Refused", 404: "Not found", 500: "That failed" };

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
