import type { FastifyRequest } from "fastify";
import type { Caller } from "../../flows/caller.js";
import { bearerOf } from "../../lib/http.js";
import { Refusal } from "../../lib/refusal.js";
import { callerAs } from "../../plugins/journal.js";
import { resolveTarget, TARGET_HEADER } from "../../rules/acting-product.js";
import { refusalsRestingOn, restingOn } from "../../rules/guessed-refusals.js";
import type { Product } from "../../schemas/seed.js";
import type { Credential } from "../../world/catalog.js";
import type { Method } from "./method.js";

const TARGET_HEADER_KEY = TARGET_HEADER.toLowerCase();

function targetOf(
  request: FastifyRequest,
  method: Method,
  { product, mode }: Credential,
): Product | undefined {
  const header = request.headers[TARGET_HEADER_KEY];
  if (header === undefined) return undefined;
  const catalog = request.world.catalog.in(mode);
  const onReads =
    method.targetHeader === "on-reads" && catalog.organization(product.organizationId).targetHeaderOnReads;
  if (method.targetHeader === "always" || onReads) {
    if (onReads) request.world.guesses.note("target-header-on-reads");
    return refusalsRestingOn("target-header-checks", () =>
      resolveTarget(product, String(header), (id) => catalog.findProduct(id)),
    );
  }
  request.world.guesses.note("target-header-ignored");
  request.warn({
    code: "TARGET_HEADER_IGNORED",
    message: `${TARGET_HEADER} works only on /age-gate/check, /challenge/send-email and /challenge/generate-otp, so this call ran as product ${product.id}. Remove the header, or use the target's own key.`,
  });
  return undefined;
}

/** Checks the key's mode and the target, which come before the body is looked at. */
export function callerOf(request: FastifyRequest, method: Method, credential: Credential): Caller {
  const { key, product, mode } = credential;
  if (mode === "live" && method.path.startsWith("/test/"))
    throw restingOn(
      "live-key-on-test-method",
      new Refusal(403, "UNAUTHORIZED", "Test methods need a test-mode key"),
    );
  const target = targetOf(request, method, credential);
  const initiatorId = target ? product.id : null;
  const caller = callerAs(request, { product: target ?? product, initiatorId, mode });
  if (method.deprecated)
    caller.warn({
      code: "DEPRECATED",
      message: `k-ID has deprecated ${method.path}. Use ${method.deprecated}.`,
    });
  if (method.pathAlias && request.routeOptions.config.aliasOf) {
    const message = `Only the index of k-ID's docs spells the path so. Use ${method.path}.`;
    caller.warn({ code: "PATH_ALIAS", message });
  }
  if (request.access.hasForeignOrigin(request.headers) && key === bearerOf(request.headers)) {
    const message =
      "An API key was sent from a web page, where anyone can read it. Call k-ID from your server.";
    caller.warn({ code: "KEY_IN_BROWSER", message });
  }
  return caller;
}
