import type { FastifyInstance, FastifyRequest } from "fastify";
import { paramValue } from "../../http/door.js";
import { type Visit, visitOf } from "../../http/visit.js";
import type { Mode } from "../../schemas/primitives.js";
import { formOf, type Page, queryValue, sendPage } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import { lookOf, type PageLook } from "./page-look.js";
import { PageRefusal } from "./page-refusal.js";

/** One request for a page. */
export interface PageCall {
  readonly request: FastifyRequest;
  readonly visit: Visit;
  readonly world: World;
  /** The posted fields; none on a GET. */
  readonly form: URLSearchParams;
  query(name: string): string | undefined;
  param(name: string): string;
  /** Counts the request against a product's budget. From here on, error pages have that product's look too. */
  admit(owner: { readonly productId: number; readonly mode: Mode }): PageLook;
}

const looks = new WeakMap<FastifyRequest, PageLook>();

export function admittedLookOf(request: FastifyRequest): PageLook | undefined {
  return looks.get(request);
}

function callOf(request: FastifyRequest): PageCall {
  const visit = visitOf(request);
  const { world, traffic } = visit.instance;
  return {
    request,
    visit,
    world,
    form: formOf(request),
    query: (name) => queryValue(request, name),
    param: (name) => paramValue(request, name),
    admit({ productId, mode }) {
      const look = lookOf(world.catalog.product(productId));
      looks.set(request, look);
      if (traffic.admit("pages", productId, mode)) return look;
      const text = "This product's pages were asked for too often. Wait a second, then try again.";
      throw new PageRefusal(429, "Too many requests", text);
    },
  };
}

export function addPage(
  door: FastifyInstance,
  method: "GET" | "POST",
  url: string,
  render: (call: PageCall) => Page,
): void {
  door.route({
    method,
    url,
    handler: async (request, reply) => sendPage(reply, render(callOf(request))),
  });
}
