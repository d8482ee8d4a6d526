import { Readable } from "node:stream";
import type { FastifyReply, FastifyRequest } from "fastify";
import fp from "fastify-plugin";
import { JSON_TYPE } from "../lib/http.js";
import type { Answer, Fields } from "../quirks/quirk.js";
import type { Instance } from "../runtime/instance.js";
import { type QuirkName, quirkNamesIn } from "../schemas/quirks.js";
import { holdGuesses } from "./guesses.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Those that touched the answer, if any did. */
    quirks: QuirkName[] | undefined;
    /** Under `early-webhook`: the newest delivery from before the handler ran. */
    lastDeliveryId: number | undefined;
  }
}

/** How long an answer waits for each further attempt. A receiver may be slow, or be waiting for this very answer. */
const PATIENCE_MS = 1_000;

function noteQuirks(request: FastifyRequest, names: readonly QuirkName[]): void {
  if (names.length > 0) request.quirks = quirkNamesIn([...(request.quirks ?? []), ...names]);
}

async function waitForAttempts({ world, waits }: Instance, ids: readonly number[]): Promise<void> {
  const countLeft = (): number =>
    ids.filter((id) => world.store.deliveries.find(id)?.attempts.length === 0).length;
  for (let left = countLeft(); left > 0; left = countLeft()) {
    const result = await waits.until({
      topics: ["attempts"],
      isMet: () => countLeft() < left,
      timeoutMs: PATIENCE_MS,
    });
    if (result !== "met") return;
  }
}

/** Under `early-webhook`, holds an answer until the events that its handler caused have been sent. */
export const earlyWebhooks = fp(async (app) => {
  for (const name of ["quirks", "lastDeliveryId"]) app.decorateRequest(name);
  app.addHook("preHandler", (request, _reply, done) => {
    const { world, path } = request;
    // What happens while a long poll waits is the doing of other calls.
    if (world.quirks.has("early-webhook") && !path.endsWith("/challenge/await"))
      request.lastDeliveryId = world.store.deliveries.list({ newestFirst: true, limit: 1 })[0]?.id ?? 0;
    done();
  });
  app.addHook("onSend", (request, _reply, _payload, done) => {
    const { instance, lastDeliveryId } = request;
    const ids = lastDeliveryId === undefined ? [] : instance.dispatcher.sendEarly(lastDeliveryId);
    if (ids.length === 0) return done();
    noteQuirks(request, ["early-webhook"]);
    holdGuesses(request);
    // The call has succeeded, so it is answered even if the wait is refused for the limit of waiting calls.
    const answer = (): void => done();
    waitForAttempts(instance, ids).then(answer, answer);
  });
});

function alter(reply: FastifyReply, body: Fields | undefined): Answer | undefined {
  const { request, statusCode: status } = reply;
  const { world } = request;
  const path = request.path.replace(/^\/f?api\/v1/, "");
  const given = { path, query: request.query as Fields, status, body, headers: reply.getHeaders() };
  const { answer, applied } = world.quirks.alterAnswer(given, world.clock.now());
  noteQuirks(request, applied);
  // The caller is told nothing, so the journal keeps the reason.
  if (!answer.body && typeof body?.errorMessage === "string") request.cause ??= body.errorMessage;
  return applied.length > 0 ? answer : undefined;
}

/** The `data` of each server-sent event is an answer. An event is always written whole. */
async function* alterStream(reply: FastifyReply, events: Readable): AsyncGenerator<string> {
  for await (const chunk of events) {
    yield String(chunk).replace(/(?<=^data: ).+/gm, (data) => {
      const answer = alter(reply, JSON.parse(data) as Fields);
      return answer ? JSON.stringify(answer.body) : data;
    });
  }
}

function alterPayload(reply: FastifyReply, payload: unknown): unknown {
  if (payload instanceof Readable) {
    // The journal is written before the first event is.
    alter(reply, {});
    return Readable.from(alterStream(reply, payload));
  }
  const answer = alter(reply, typeof payload === "string" ? (JSON.parse(payload) as Fields) : undefined);
  if (!answer) return payload;
  for (const name of Object.keys(reply.getHeaders())) if (!(name in answer.headers)) reply.removeHeader(name);
  reply.code(answer.status);
  if (answer.body) reply.type(JSON_TYPE);
  else reply.removeHeader("content-type");
  return answer.body ? JSON.stringify(answer.body) : null;
}

/** Applies the active quirks to an API's answers. It comes before the journal, which records what was sent. */
export const quirks = fp(async (app) => {
  app.register(earlyWebhooks);
  app.addHook("onSend", ({ world }, reply, payload, done) => {
    // A request for a sandbox that is gone has no world.
    done(null, !world || world.quirks.isEmpty ? payload : alterPayload(reply, payload));
  });
});
