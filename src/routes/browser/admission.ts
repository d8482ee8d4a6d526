import type { FastifyRequest } from "fastify";
import type { Caller } from "../../flows/caller.js";
import { BadProof, type Proof, verifyProof } from "../../lib/dpop.js";
import { bearerOf, withoutQuery } from "../../lib/http.js";
import { Refusal } from "../../lib/refusal.js";
import { callerAs } from "../../plugins/journal.js";
import { TARGET_HEADER } from "../../rules/acting-product.js";
import { faultOfSource, type Source, type Trust } from "../../rules/clients.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import { Clients } from "../../runtime/clients.js";
import type { Instance } from "../../runtime/instance.js";
import { causeOfRateLimit } from "../../runtime/traffic.js";
import type { ClientToken } from "../../schemas/api/browser.js";
import type { PublishableKey } from "../../schemas/seed.js";

export function clientsOf(instance: Instance): Clients {
  instance.clients ??= new Clients();
  return instance.clients;
}

/** Whom a nonce or a token is issued to. */
export function audienceOf(
  { product, mode }: Pick<Caller, "product" | "mode">,
  { origin, appId }: Source,
): string {
  const source = origin === undefined ? `the app ${appId?.slice(0, 200)}` : origin.slice(0, 300);
  return `product ${product.id} in ${mode} mode, from ${source}`;
}

function headerOf({ headers }: FastifyRequest, name: string): string | undefined {
  return headers[name]?.toString() || undefined;
}

function causeOfBadKey({ headers, world }: FastifyRequest): string {
  const key = bearerOf(headers);
  if (key === undefined) return "The call has no header Authorization: Bearer <publishable key>.";
  if (!world.catalog.credential(key)) return "No product has this publishable key.";
  world.guesses.note("key-of-other-api");
  return "This is a secret key, which must never reach a browser or an app. Use a publishable key (kgp_…).";
}

function noteSource({ world, source }: FastifyRequest, { origins, appIds }: PublishableKey): void {
  const { origin, appId } = source;
  if ((origin === undefined) === (appId === undefined)) world.guesses.note("origin-or-app");
  else if ((origin === undefined ? appIds : origins).length === 0) world.guesses.note("unlisted-origin");
}

/** The first checks: the key, where the call comes from, and the rate limit. */
export function admitKey(request: FastifyRequest): Caller {
  const credential = request.world.catalog.publishableCredential(bearerOf(request.headers));
  request.credential = credential;
  if (!credential) throw new Refusal(401, "UNAUTHORIZED", "Unauthorized").because(causeOfBadKey(request));
  request.source = { origin: headerOf(request, "origin"), appId: headerOf(request, "kid-app-id") };
  const cause = faultOfSource(credential, request.source);
  noteSource(request, credential);
  if (cause) throw new Refusal(403, "UNAUTHORIZED", "Unauthorized").because(cause);
  const { product, mode } = credential;
  if (!request.instance.traffic.admit("browser", product.id, mode))
    throw new Refusal(429, "TOO_MANY_REQUESTS", "Too many requests").because(
      causeOfRateLimit("browser", product.id, mode),
    );
  if (headerOf(request, TARGET_HEADER.toLowerCase()) !== undefined) {
    const message = `The browser API is not known to take ${TARGET_HEADER}, so this call ran as product ${product.id}. Remove the header.`;
    request.warn({ code: "TARGET_HEADER_IGNORED", message });
    request.world.guesses.note("target-header-ignored");
  }
  return callerAs(request, { product, initiatorId: null, mode });
}

/** Checks the call's proof and hands it to `use`. `refuse` makes the answer for a bad one. */
function withProof<Result>(
  request: FastifyRequest,
  refuse: (cause: string) => Refusal,
  use: (proof: Proof) => Result,
): Result {
  const { method, headers, originalUrl, baseUrl, path } = request;
  // The second is the public URL, which a proxy in front of the mock has rewritten.
  const locations = [
    `${headers.host}${withoutQuery(originalUrl)}`,
    baseUrl.replace(/^https?:\/\//, "") + path,
  ];
  try {
    return use(verifyProof(headerOf(request, "dpop"), { method, locations }));
  } catch (error) {
    if (!(error instanceof BadProof)) throw error;
    throw restingOn("proof-checks", refuse(`The DPoP proof is refused: ${error.message}.`));
  }
}

/** Only for its own checks. A bad proof gets the same answer, but by another guess. */
function refuseToken(cause: string): never {
  throw restingOn("client-token-refusals", invalidToken(cause));
}

function invalidToken(cause: string): Refusal {
  return new Refusal(401, "CLIENT_TOKEN_INVALID", "The client token is invalid").because(cause);
}

/** The last checks: the client token and its proof. */
export function admitClient(request: FastifyRequest, caller: Caller): Trust {
  const token = headerOf(request, "kid-client");
  if (token === undefined) {
    refuseToken(
      "The call has no Kid-Client header. An SDK sends none if it could not mint a token, as on a page of plain HTTP other than localhost, which has no WebCrypto. For curl, POST /_mock/browser-headers gives the headers.",
    );
  }
  const clients = clientsOf(request.instance);
  const client = clients.find(token);
  if (!client) refuseToken("The client token is unknown, has expired, or is from before a reset.");
  if (client.audience !== audienceOf(caller, request.source))
    refuseToken(`The client token was issued to ${client.audience}.`);
  withProof(request, invalidToken, (proof) => clients.acceptProof(token, client, proof));
  return client;
}

export function attestClient(request: FastifyRequest, caller: Caller, trust: Trust): ClientToken {
  if (caller.mode === "live") request.world.guesses.note("no-bot-check");
  return withProof(
    request,
    (cause) => new Refusal(400, "INVALID_INPUT", "The DPoP proof is invalid").because(cause),
    (proof) => clientsOf(request.instance).attest(audienceOf(caller, request.source), proof, trust),
  );
}
