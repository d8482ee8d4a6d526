import type { FastifyReply, FastifyRequest } from "fastify";
import fp from "fastify-plugin";
import { Refusal } from "../lib/refusal.js";
import type { Fault } from "../schemas/faults.js";
import type { Credential } from "../world/catalog.js";
import { recordCall } from "./journal.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** On the route of a path's other spelling: the usual one, whose faults apply too. */
    aliasOf?: string;
  }
}

/** The body that k-ID gives with that status, as far as that is known. */
function refusalWith(status: number): Refusal {
  if (status >= 500) return new Refusal(status, "INTERNAL_ERROR", "Internal server error");
  if (status === 401 || status === 403) return new Refusal(status, "UNAUTHORIZED", "Unauthorized");
  const code = status === 404 ? "NOT_FOUND" : "INVALID_INPUT";
  return new Refusal(status, code, "Refused by a fault set in /_mock/faults");
}

interface FaultOptions {
  /** Finds whose key the call has, for a fault that names a product. */
  identify(request: FastifyRequest): Credential | undefined;
}

function takeFault(request: FastifyRequest, { identify }: FaultOptions): Fault | undefined {
  const { faults } = request.instance;
  if (faults.isEmpty) return undefined;
  const productId = identify(request)?.product.id;
  const { url, aliasOf = url } = request.routeOptions.config;
  return faults.take(url, productId) ?? faults.take(aliasOf, productId);
}

async function applyFault({ id, delayMs, drop, status }: Fault, reply: FastifyReply): Promise<void> {
  // The delay outlasts a client that gives up: "it timed out, but happened" is what the fault is for.
  const delay = delayMs && (await reply.request.instance.waits.until({ topics: [], timeoutMs: delayMs }));
  // After a reset, a call from before it must not touch the new data or its journal.
  if (delay === "ended") return void reply.hijack().raw.destroy();
  const cause = `This is fault ${id}, which was set through /_mock/faults.`;
  if (status !== undefined) throw refusalWith(status).because(cause);
  if (!drop) return;
  reply.request.explain(cause);
  recordCall(reply.request, undefined, undefined);
  reply.hijack().raw.destroy();
}

/** Delays, fails or drops the calls that a test has asked it to. */
export const faults = fp<FaultOptions>(async (app, options) => {
  app.addHook("preValidation", (request, reply, done) => {
    const fault = takeFault(request, options);
    if (fault) applyFault(fault, reply).then(() => done(), done);
    else done();
  });
});
