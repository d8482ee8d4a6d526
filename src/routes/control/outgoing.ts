import type { FastifyReply } from "fastify";
import * as z from "zod";
import { deliveriesWhoseLastAttemptFailed } from "../../db/queries.js";
import type { EmailRow } from "../../db/tables.js";
import { closeSignalOf } from "../../lib/http.js";
import { errorBodySchema, Refusal } from "../../lib/refusal.js";
import type { Routes } from "../../plugins/validation.js";
import {
  missedDeliveries,
  missedEmails,
  UNATTEMPTED,
  unsettledDeliveries,
} from "../../runtime/near-misses.js";
import { refusedCalls, turnedAwayCalls } from "../../runtime/refused-calls.js";
import type { Wait } from "../../runtime/waits.js";
import { deliveryQuerySchema, type Email, emailQuerySchema, emailSchema } from "../../schemas/control.js";
import {
  deliverySchema,
  receiverTestOptionsSchema,
  receiverVerdictSchema,
  SETTLE_TIMEOUT_MS,
  settlementSchema,
  settleOptionsSchema,
} from "../../schemas/delivery.js";
import { presentDelivery } from "../../webhooks/outbox.js";
import { testReceiver } from "../../webhooks/receiver-test.js";
import { numberIdParams } from "./schemas.js";

interface Hold extends Omit<Wait, "signal"> {
  /** How far the wait got, for its 408. */
  progress(): string;
  /** Lines that say why it got no further. */
  explain(): string[];
}

async function hold(reply: FastifyReply, { progress, explain, ...wait }: Hold): Promise<void> {
  const result = await reply.request.instance.waits.until({ ...wait, signal: closeSignalOf(reply.raw) });
  if (result === "met") return;
  const lines =
    result === "timeout"
      ? [
          `${progress()} after ${wait.timeoutMs} ms`,
          ...explain(),
          ...refusedCalls(reply.request.instance.journal),
        ]
      : [`${progress()} when the mock was reset or stopped`];
  throw new Refusal(408, "TIMEOUT", lines.join("\n"));
}

async function holdUntilEnough(
  reply: FastifyReply,
  { waitFor, timeoutMs }: { waitFor?: number | undefined; timeoutMs: number },
  { noun, count, ...rest }: Pick<Hold, "topics" | "explain"> & { noun: string; count(): number },
): Promise<void> {
  if (!waitFor) return;
  let matching = 0;
  const isMet = (): boolean => {
    matching = count();
    return matching >= waitFor;
  };
  await hold(reply, {
    ...rest,
    timeoutMs,
    isMet,
    progress: () => `waitFor: ${matching} of ${waitFor} ${noun} matched`,
  });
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
    async handler({ world, instance, query }, reply) {
      const { limit, after, waitFor, timeoutMs: _time, ...where } = query;
      const { deliveries } = world.store;
      if (waitFor && (where.state === "delivered" || where.state === "failed"))
        instance.dispatcher.releaseHeld();
      await holdUntilEnough(reply, query, {
        noun: "deliveries",
        topics: where.state ? ["deliveries", "attempts"] : ["deliveries"],
        count: () => deliveries.count({ where, after }),
        explain: () => missedDeliveries(world.store, where, after),
      });
      return { deliveries: deliveries.list({ where, after, limit }).map(presentDelivery) };
    },
  });
  app.post("/deliveries/settle", {
    schema: {
      summary: "Wait until every delivery has had its first attempt",
      description: "It does not wait for retries. `timeoutMs` may be in the body or in the query.",
      querystring: settleOptionsSchema,
      body: settleOptionsSchema,
      response: { 200: settlementSchema, 408: errorBodySchema },
    },
    async handler({ world: { store }, instance, query, body }, reply) {
      instance.dispatcher.releaseHeld();
      let waiting = 0;
      await hold(reply, {
        topics: ["attempts"],
        timeoutMs: body.timeoutMs ?? query.timeoutMs ?? SETTLE_TIMEOUT_MS,
        isMet() {
          waiting = store.deliveries.count({ where: UNATTEMPTED });
          return waiting === 0;
        },
        progress: () =>
          `${waiting} ${waiting === 1 ? "delivery" : "deliveries"} still awaited a first attempt`,
        explain: () => unsettledDeliveries(store),
      });
      const refused = turnedAwayCalls(instance.journal);
      return {
        failures: deliveriesWhoseLastAttemptFailed(store).map(presentDelivery),
        refusedCalls: refused.length > 0 ? refused : undefined,
      };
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
      body: receiverTestOptionsSchema,
      response: { 200: receiverVerdictSchema },
    },
    handler: ({ world, instance, params, body }) =>
      testReceiver(world, instance.dispatcher, params.id, body.mode),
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
      await holdUntilEnough(reply, query, {
        noun: "emails",
        topics: ["emails"],
        count: () => emails.count(selection),
        explain: () => missedEmails(world.store, query),
      });
      return { emails: emails.list({ ...selection, limit }).map(presentEmail) };
    },
  });
};
