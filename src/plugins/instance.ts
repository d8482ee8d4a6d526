import type { IncomingMessage } from "node:http";
import type { FastifyInstance, FastifyRequest, HTTPMethods } from "fastify";
import fp from "fastify-plugin";
import { forwardedOf, isHost } from "../lib/forwarded.js";
import { withoutQuery } from "../lib/http.js";
import { invalidInput } from "../lib/refusal.js";
import type { Instance } from "../runtime/instance.js";
import type { Sandboxes } from "../runtime/sandboxes.js";
import type { World } from "../world/world.js";
import type { AdminAccess } from "./admin-access.js";

declare module "fastify" {
  interface FastifyRequest {
    /** The server's own instance, or the sandbox that the URL names. */
    instance: Instance;
    world: World;
    sandboxes: Sandboxes;
    sandboxId: string | undefined;
    /** The base of links to the server's own instance. */
    rootUrl: string;
    /** The same as this request's sender reaches it, whatever the public URL is. */
    directRootUrl: string;
    /** The base of links to this instance: `rootUrl`, and the sandbox's prefix if any. */
    baseUrl: string;
    /** The path part of `baseUrl`, for links and forms within a page. Empty at the root. */
    basePath: string;
    /** What the routes see: without `basePath` and the query. */
    path: string;
  }
}

declare module "node:http" {
  interface IncomingMessage {
    state: ServerState;
  }
}

/** What one running server has of its own. It hands this to the app with each request. */
export interface ServerState {
  readonly access: AdminAccess;
  readonly main: Instance;
  readonly sandboxes: Sandboxes;
  /** Where the server listens: the base of links when a request has no usable Host. */
  readonly url: string;
  readonly publicOrigin: string | undefined;
  /** The path of the public URL, or nothing. */
  readonly publicPath: string;
  readonly trustProxy: boolean;
  hasAdvisedOnProxy: boolean;
}

/** A client that is set up for a proxy sends a whole URL as its request target. */
const ORIGIN_IN_TARGET = /^https?:\/\/([^/?]*)\/?/i;

function withoutPrefix(url: string, prefix: string): string {
  if (prefix === "" || !url.startsWith(prefix)) return url;
  const rest = url.slice(prefix.length);
  if (rest.startsWith("/")) return rest;
  return rest === "" || rest.startsWith("?") ? `/${rest}` : url;
}

/** The path that links carry: that of the public URL, or else what a trusted proxy names. */
function publicPathOf({ state, headers }: IncomingMessage): string {
  const followsProxy = state.trustProxy && state.publicOrigin === undefined;
  return followsProxy ? (forwardedOf(headers).prefix ?? "") : state.publicPath;
}

function directRootUrlOf({ raw: { state }, headers, protocol }: FastifyRequest): string {
  const forwarded = state.trustProxy ? forwardedOf(headers) : undefined;
  const host = forwarded?.host ?? headers.host;
  if (!isHost(host)) return state.url;
  // The caller came by the public URL, whose scheme and path a proxy may have removed.
  if (state.publicOrigin?.endsWith(`://${host}`)) return state.publicOrigin + state.publicPath;
  return `${forwarded?.protocol ?? protocol}://${host}${forwarded?.prefix ?? ""}`;
}

function adviseOnProxy({ state, headers }: IncomingMessage): void {
  if (state.trustProxy || state.publicOrigin || state.hasAdvisedOnProxy) return;
  if (!(headers["x-forwarded-proto"] ?? headers["x-forwarded-host"] ?? headers["x-forwarded-prefix"])) return;
  state.hasAdvisedOnProxy = true;
  state.main.log.warn(
    "A request came through a proxy, and links ignore its X-Forwarded headers. Give --trust-proxy to follow them, or --public-url.",
  );
}

/** A proxy may or may not have removed the public URL's path, which may begin as one of ours does: `/api`. */
function withoutPublicPath(app: FastifyInstance, raw: IncomingMessage, url: string): string {
  const isOurs = (each: string): boolean =>
    /^\/(api|fapi|s)\//.test(each) ||
    app.findRoute({ method: raw.method as HTTPMethods, url: each }) !== null;
  const rest = withoutPrefix(url, publicPathOf(raw));
  return rest === url || isOurs(rest) || !isOurs(url) ? rest : url;
}

function splitTarget(
  app: FastifyInstance,
  raw: IncomingMessage,
  target: string,
): [url: string, sandboxId?: string] {
  const url = withoutPublicPath(app, raw, target.replace(ORIGIN_IN_TARGET, "/"));
  const sandboxId = /^\/s\/([^/?]+)/.exec(url)?.[1];
  return sandboxId === undefined ? [url] : [withoutPrefix(url, `/s/${sandboxId}`), sandboxId];
}

function isMalformed(path: string): boolean {
  try {
    decodeURI(path);
    return false;
  } catch {
    return true;
  }
}

/** Routes see a URL without the public URL's path and the sandbox's prefix. */
export function rewriteUrl(this: FastifyInstance, raw: IncomingMessage): string {
  const [url] = splitTarget(this, raw, raw.url ?? "/");
  // The router would refuse it at once. Escaped, it reaches a plugin that refuses it as JSON or as a page.
  return isMalformed(withoutQuery(url)) ? url.replaceAll("%", "%25") : url;
}

/** Works out which instance a request is for, and where its links point. */
export const instance = fp(async (app) => {
  for (const name of [
    "instance",
    "world",
    "sandboxes",
    "sandboxId",
    "rootUrl",
    "directRootUrl",
    "baseUrl",
    "basePath",
    "path",
  ])
    app.decorateRequest(name);

  app.addHook("onRequest", (request, _reply, done) => {
    const { raw, originalUrl, headers } = request;
    const { main, sandboxes, publicOrigin } = raw.state;
    const publicPath = publicPathOf(raw);
    adviseOnProxy(raw);
    headers.host = ORIGIN_IN_TARGET.exec(originalUrl)?.[1] ?? headers.host;
    const [url, sandboxId] = splitTarget(app, raw, originalUrl);
    const prefix = sandboxId === undefined ? "" : `/s/${sandboxId}`;
    request.path = withoutQuery(url);
    request.sandboxes = sandboxes;
    request.sandboxId = sandboxId;
    request.directRootUrl = directRootUrlOf(request);
    request.rootUrl = publicOrigin ? publicOrigin + publicPath : request.directRootUrl;
    request.baseUrl = request.rootUrl + prefix;
    request.basePath = publicPath + prefix;
    request.instance = sandboxId === undefined ? main : sandboxes.use(sandboxId);
    request.world = request.instance.world;
    done();
  });

  app.addHook("preValidation", ({ instance, path }, _reply, done) => {
    // The body can take any time to arrive, and a sandbox can be deleted meanwhile.
    instance.refuseIfStopped();
    if (isMalformed(path))
      throw invalidInput(`The request is malformed: '${path}' is not a valid url component`);
    done();
  });
});
