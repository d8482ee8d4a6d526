import type { FastifyRequest } from "fastify";
import { createDeviceKey, tokenHashOf } from "../../lib/dpop.js";
import { nearestOf } from "../../lib/normalise.js";
import { invalidInput, quoted } from "../../lib/refusal.js";
import { trustOf } from "../../rules/clients.js";
import type { BrowserHeaders, BrowserHeadersRequest } from "../../schemas/api/browser.js";
import { audienceOf, clientsOf } from "./admission.js";
import { BROWSER_PREFIX } from "./method.js";
import { BROWSER_METHODS, BROWSER_PATHS } from "./method-table.js";

/** Plays a new device for one call, for those who cannot sign a proof. That call is admitted like any other. */
export function mintHeaders(request: FastifyRequest, given: BrowserHeadersRequest): BrowserHeaders {
  const { key, path, origin, platform = origin === undefined ? "ios" : "web" } = given;
  const credential = request.world.catalog.publishableCredential(key);
  if (!credential) throw invalidInput("key: no product has this publishable key");
  const method = BROWSER_METHODS.find((each) => BROWSER_PREFIX + each.path === path);
  if (!method) {
    const nearest = nearestOf(path, BROWSER_PATHS);
    throw invalidInput(`path: ${quoted(path)} is no method of the browser API; the nearest is ${nearest}`);
  }
  if (origin !== undefined && given.appId !== undefined)
    throw invalidInput("Provide either origin or appId, not both");

  const appId = given.appId ?? credential.appIds[0] ?? "com.example.app";
  const source: BrowserHeaders = origin === undefined ? { "Kid-App-Id": appId } : { Origin: origin };
  const headers = { Authorization: `Bearer ${key}`, ...source };
  if (method.needs === "nothing") return headers;

  const clients = clientsOf(request.instance);
  const audience = audienceOf(credential, { origin, appId });
  const { thumbprint, sign } = createDeviceKey();
  const target = { htm: method.verb, htu: request.baseUrl + path };
  if (method.needs === "proof")
    return { ...headers, DPoP: sign({ ...target, nonce: clients.issueNonce(audience).nonce }) };
  const { clientToken } = clients.issueToken({
    ...trustOf(credential.mode, { platform }),
    audience,
    thumbprint,
  });
  return { ...headers, "Kid-Client": clientToken, DPoP: sign({ ...target, ath: tokenHashOf(clientToken) }) };
}
