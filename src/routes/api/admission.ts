import type { Caller } from "../../flows/caller.js";
import { credentialOf, unauthorized } from "../../flows/catalog/auth.js";
import { bearerOf } from "../../http/access.js";
import { Refusal } from "../../lib/refusal.js";
import { resolveTarget, TARGET_HEADER } from "../../rules/acting-product.js";
import type { Product } from "../../schemas/seed.js";
import type { Credential } from "../../world/catalog.js";
import type { Exchange } from "./exchange.js";
import type { Method } from "./method.js";

const TARGET_HEADER_KEY = TARGET_HEADER.toLowerCase();

export function identify(exchange: Exchange): Credential | undefined {
  const bearer = bearerOf(exchange.request.headers);
  exchange.credential =
    bearer === undefined ? undefined : credentialOf(exchange.visit.instance.world, bearer);
  return exchange.credential;
}

function targetOf(exchange: Exchange, method: Method, product: Product): Product | undefined {
  const header = exchange.request.headers[TARGET_HEADER_KEY];
  if (header === undefined) return undefined;
  const { catalog } = exchange.visit.instance.world;
  const onReads =
    method.targetHeader === "on-reads" && catalog.organization(product.organizationId).targetHeaderOnReads;
  if (method.targetHeader === "always" || onReads) {
    return resolveTarget(product, String(header), (id) => catalog.findProduct(id));
  }
  exchange.warn({
    code: "TARGET_HEADER_IGNORED",
    message: `${TARGET_HEADER} works only on /age-gate/check, /challenge/send-email and /challenge/generate-otp, so this call ran as product ${product.id}. Remove the header, or use the target's own key.`,
  });
  return undefined;
}

/** The checks that come before the body is looked at: the key, the rate, the mode and the target. */
export function admit(exchange: Exchange, method: Method): { caller: Caller; credential: Credential } {
  const { visit, request } = exchange;
  const credential = identify(exchange);
  if (!credential) throw unauthorized();
  const { product, mode } = credential;
  if (!visit.instance.traffic.admit("api", product.id, mode))
    throw new Refusal(429, "INVALID_INPUT", "Too many requests");
  if (mode === "live" && method.path.startsWith("/test/")) {
    throw new Refusal(403, "UNAUTHORIZED", "Test methods need a test-mode key");
  }
  const target = targetOf(exchange, method, product);
  exchange.target = target;

  if (method.deprecated) {
    exchange.warn({
      code: "DEPRECATED",
      message: `k-ID has deprecated ${method.path}. Use ${method.deprecated}.`,
    });
  }
  if (method.pathAlias && request.routeOptions.url?.endsWith(method.pathAlias)) {
    exchange.warn({
      code: "PATH_ALIAS",
      message: `Only the index of k-ID's docs spells the path so. Use ${method.path}.`,
    });
  }
  if (visit.site.access.hasForeignOrigin(request.headers) && credential.key === bearerOf(request.headers)) {
    const message =
      "An API key was sent from a web page, where anyone can read it. Call k-ID from your server.";
    exchange.warn({ code: "KEY_IN_BROWSER", message });
  }
  const caller: Caller = {
    product: target ?? product,
    initiatorId: target ? product.id : null,
    mode,
    baseUrl: visit.baseUrl,
    warn: (warning) => exchange.warn(warning),
  };
  return { caller, credential };
}
