import type { FastifyReply } from "fastify";
import * as z from "zod";
import type { EmailRow } from "../../db/tables.js";
import { closeSignalOf } from "../../lib/http.js";
import { errorBodySchema, Refusal } from "../../lib/refusal.js";
import type { Routes } from "../../plugins/validation.js";
import { deliveryQuerySchema, type Email, emailQuerySchema, emailSchema } from "../../schemas/control.js";
import { deliverySchema, receiverVerdictSchema } from "../../schemas/delivery.js";
import { presentDelivery } from "../../webhooks/outbox.js";
import { testReceiver } from "../../webhooks/receiver-test.js";
import type { Topic } from "../../world/changes.js";
import { numberIdParams } from "./schemas.js";

async function holdUntilEnough(
  reply: FastifyReply,
  { waitFor, timeoutMs }: { waitFor?: number | undefined; timeoutMs: number },
  noun: string,
  topics: Topic[],
  count: () => number,
): Promise<void> {
  if (!waitFor) return;
  let matching = 0;
  const isMet = (): boolean => {
    matching = count();
    return matching >= waitFor;
  };
  const signal = closeSignalOf(reply.raw);
  const result = await reply.request.instance.waits.until({ topics, isMet, timeoutMs, signal });
  if (result === "met") return;
  const end = result === "timeout" ? `after ${timeoutMs} ms` : "when the mock was reset or stopped";
  throw new Refusal(408, "TIMEOUT", `waitFor: ${matching} of ${waitFor} ${noun} matched ${end}`);
}

function presentEmail({ id, to, subject, text, html, link, productId, challengeId }: EmailRow): Email {
  return { id, to, subject, text, html, link, productId, challengeId };
}

/** What the mock sends: webhooks and mail. */
export const outgoingRoutes: Routes = async (app) => {
  app.get("/deliveries", {
    schema: {
      summary: "List webhook deliveries",
      querystring: deliveryQuerySchema,
      response: { 200: z.strictObject({ deliveries: z.array(deliverySchema) }), 408: errorBodySchema },
    },
    async handler({ world, query }, reply) {
      const { limit, after, waitFor: _count, timeoutMs: _time, ...where } = query;
      const { deliveries } = world.store;
      const topics: Topic[] = where.state ? ["deliveries", "attempts"] : ["deliveries"];
      await holdUntilEnough(reply, query, "deliveries", topics, () => deliveries.count({ where, after }));
      return { deliveries: deliveries.list({ where, after, limit }).map(presentDelivery) };
    },
  });
  app.post("/deliveries/:id/replay", {
    schema: {
      summary: "Send a delivery again",
      description: "One attempt, signed afresh. The answer comes once it has been made.",
      params: numberIdParams,
      response: { 200: deliverySchema },
    },
    handler: async ({ instance, params }) => presentDelivery(await instance.dispatcher.replay(params.id)),
  });
  app.post("/products/:id/test-webhook", {
    schema: {
      summary: "Test a product's receiver with a good and a forged event",
      params: numberIdParams,
      response: { 200: receiverVerdictSchema },
    },
    handler: ({ world, instance, params }) => testReceiver(world, instance.dispatcher, params.id),
  });
  app.get("/emails", {
    schema: {
      summary: "List the mail that k-ID would have sent",
      querystring: emailQuerySchema,
      response: { 200: z.strictObject({ emails: z.array(emailSchema) }), 408: errorBodySchema },
    },
    async handler({ world, query }, reply) {
      const { limit, after, to, challengeId } = query;
      const { emails } = world.store;
      const selection = { where: { challengeId }, whereAnyCase: { to }, after };
      await holdUntilEnough(reply, query, "emails", ["emails"], () => emails.count(selection));
      return { emails: emails.list({ ...selection, limit }).map(presentEmail) };
    },
  });
};
