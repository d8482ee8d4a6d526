import { ordinaryStatusOf } from "../../http/door.js";
import type { Refusal } from "../../lib/refusal.js";
import { Actions, LinkButton, type Page, renderMessagePage } from "../../ui/index.js";
import type { ConsoleCall } from "./call.js";

const TITLES: Readonly<Record<number, string>> = { 403: "Refused", 404: "Not found", 500: "That failed" };

/** Shows nothing of the mock's state, since the visitor may not have been admitted. */
export function renderRefusal(call: ConsoleCall, refusal: Refusal): Page {
  const status = ordinaryStatusOf(refusal);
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
