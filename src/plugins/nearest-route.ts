import { distance } from "fastest-levenshtein";
import type { FastifyRequest, RouteOptions } from "fastify";
import fp from "fastify-plugin";
import { quoted } from "../lib/refusal.js";

declare module "fastify" {
  interface FastifyInstance {
    /** For a 404: what was asked for, the route that was probably meant, and how the URL went wrong. */
    describeUnknownPath(request: FastifyRequest): string;
  }
}

const PREFIX = /\/(?:f?api(?:\/v\d+)?|_*mock)(?=\/|$)|\/v\d+(?=\/)/g;
const UNSET = /\/(?:undefined|null|None|nil|\$?(?:\{|%7B)[^/]*)(?=\/|$)/g;
const SANDBOX = /\/s\/[^/]+/g;

/** Mistakes in joining a base URL and a path that are hard to see in the result. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/\/\//, "The path has two slashes in a row: does the base URL end with one?"],
  [/(\/f?api\/v\d+|\/_mock)\/*\1/, "The prefix is there twice: the base URL already has it."],
  [/\/api\/v\d+\/+_mock/, "The control API is not below /api/v1: use the mock's own URL as its base."],
  [SANDBOX, "A sandbox's /s/<id> must come once, at the start of the path."],
  [UNSET, "A part of the path is a variable that was not set or not filled in."],
  [/%3F|&/i, "The query must start with a plain question mark."],
];

/** A path's API, and the rest of it without what a wrongly joined URL has added. */
function split(path: string): { prefix: string; rest: string } {
  const clean = path
    .slice(0, 300)
    .replace(/(%3F|&).*/i, "")
    .replace(/\/+/g, "/")
    .replace(SANDBOX, "")
    .replace(UNSET, "")
    .toLowerCase();
  const last = [...clean.matchAll(PREFIX)].at(-1);
  const prefix = ["fapi", "mock"].find((each) => last?.[0].includes(each)) ?? "api";
  return { prefix, rest: clean.slice(last ? last.index + last[0].length : 0).replace(/\/$/, "") };
}

function nearestTo({ method, path }: FastifyRequest, routes: readonly RouteOptions[]): string {
  const asked = split(path);
  const segments = asked.rest.split("/");
  const scored = routes.map((route) => {
    const { prefix, rest } = split(route.url);
    const isSameApi = prefix === asked.prefix;
    const filled = rest
      .split("/")
      .map((each, at) => (isSameApi && each.startsWith(":") && segments[at]) || each);
    const edits = distance(asked.rest, filled.join("/"));
    // A route of another API is meant only if the rest of the path is exactly its own.
    const score = isSameApi ? edits : edits === 0 ? 0.5 : Number.POSITIVE_INFINITY;
    return { route, score: score + (route.method === method ? 0 : 0.25) };
  });
  const { route } = scored.reduce((best, each) => (each.score < best.score ? each : best));
  return `${route.method} ${route.url}`;
}

export const nearestRoute = fp(async (app) => {
  const routes: RouteOptions[] = [];
  app.addHook("onRoute", (route) => void routes.push(route));
  app.decorate("describeUnknownPath", (request: FastifyRequest): string => {
    const { method, path } = request;
    const listed = routes.filter((route) => route.method !== "HEAD" && !route.schema?.hide);
    const mistakes = MISTAKES.filter(([pattern]) => path.search(pattern) >= 0).map(([, words]) => words);
    return [`${method} ${quoted(path)}. The nearest is ${nearestTo(request, listed)}.`, ...mistakes].join(
      " ",
    );
  });
});
