import * as z from "zod";
import type { EmailRow } from "../../../db/tables.js";
import { Refusal } from "../../../lib/refusal.js";
import { deliveryQuerySchema, type Email, emailQuerySchema, emailSchema } from "../../../schemas/control.js";
import { deliverySchema, receiverVerdictSchema } from "../../../schemas/delivery.js";
import { presentDelivery } from "../../../webhooks/outbox.js";
import { testReceiver } from "../../../webhooks/receiver-test.js";
import type { Topic } from "../../../world/changes.js";
import { type ControlCall, type ControlRoute, defineRoute } from "../route.js";

type WaitingCall = ControlCall<{ waitFor?: number | undefined; timeoutMs: number }, unknown>;

async function holdUntilEnough(
  call: WaitingCall,
  noun: string,
  topics: Topic[],
  count: () => number,
): Promise<void> {
  const { waitFor, timeoutMs } = call.query;
  if (!waitFor) return;
  let matching = 0;
  const isMet = (): boolean => {
    matching = count();
    return matching >= waitFor;
  };
  const result = await call.instance.waits.until({ topics, isMet, timeoutMs, signal: call.departure() });
  if (result === "met") return;
  const end = result === "timeout" ? `after ${timeoutMs} ms` : "when the mock was reset or stopped";
  throw new Refusal(408, "TIMEOUT", `waitFor: ${matching} of ${waitFor} ${noun} matched ${end}`);
}

function presentEmail({ id, to, subject, text, html, link, productId, challengeId }: EmailRow): Email {
  return { id, to, subject, text, html, link, productId, challengeId };
}

/** What the mock sends: webhooks and mail. */
export const outgoingRoutes: readonly ControlRoute[] = [
  defineRoute({
    verb: "GET",
    path: "/deliveries",
    summary: "List webhook deliveries",
    query: deliveryQuerySchema,
    response: z.strictObject({ deliveries: z.array(deliverySchema) }),
    waits: true,
    async handle(call) {
      const { limit, after, waitFor: _count, timeoutMs: _time, ...where } = call.query;
      const { deliveries } = call.world.store;
      const topics: Topic[] = where.state ? ["deliveries", "attempts"] : ["deliveries"];
      await holdUntilEnough(call, "deliveries", topics, () => deliveries.count({ where, after }));
      return { deliveries: deliveries.list({ where, after, limit }).map(presentDelivery) };
    },
  }),
  defineRoute({
    verb: "POST",
    path: "/deliveries/:id/replay",
    summary: "Send a delivery again",
    description: "One attempt, signed afresh. The answer comes once it has been made.",
    response: deliverySchema,
    handle: async ({ instance, numberParam }) =>
      presentDelivery(await instance.dispatcher.replay(numberParam("id"))),
  }),
  defineRoute({
    verb: "POST",
    path: "/products/:id/test-webhook",
    summary: "Test a product's receiver with a good and a forged event",
    response: receiverVerdictSchema,
    handle: ({ world, instance, numberParam }) => testReceiver(world, instance.dispatcher, numberParam("id")),
  }),
  defineRoute({
    verb: "GET",
    path: "/emails",
    summary: "List the mail that k-ID would have sent",
    query: emailQuerySchema,
    response: z.strictObject({ emails: z.array(emailSchema) }),
    waits: true,
    async handle(call) {
      const { limit, after, to, challengeId } = call.query;
      const { emails } = call.world.store;
      const selection = { where: { challengeId }, whereAnyCase: { to }, after };
      await holdUntilEnough(call, "emails", ["emails"], () => emails.count(selection));
      return { emails: emails.list({ ...selection, limit }).map(presentEmail) };
    },
  }),
];
