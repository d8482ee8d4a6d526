import type { FastifyRequest } from "fastify";
import { declaredIconOf, type ProductInMode } from "../../flows/browser/declarations.js";
import type { Mode } from "../../schemas/primitives.js";
import { type Brand, brandOf, formOf, type Page, paramValue, queryValue } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import type { PageHandler } from "../pages.js";
import { type PageLook, PageRefusal } from "./scope.js";

/** One request for a page. */
export interface PageCall {
  readonly request: FastifyRequest;
  readonly world: World;
  /** The posted fields; none on a GET. */
  readonly form: URLSearchParams;
  query(name: string): string | undefined;
  hasQuery(name: string): boolean;
  param(name: string): string;
  /** Counts the request against a product's budget. From here on, error pages have that product's look too. */
  admit(owner: { readonly productId: number; readonly mode: Mode }): PageLook;
}

/** An icon is inline and can have 5 MB, so a list that has no bound uses `brandOf`. */
export function brandWithIcon(world: World, subject: ProductInMode): Brand {
  return { ...brandOf(world.catalog.productOf(subject)), icon: declaredIconOf(world, subject) };
}

function callOf(request: FastifyRequest): PageCall {
  const { world, traffic } = request.instance;
  return {
    request,
    world,
    form: formOf(request),
    query: (name) => queryValue(request, name),
    hasQuery: (name) => name in (request.query as object),
    param: (name) => paramValue(request, name),
    admit({ productId, mode }) {
      const product = world.catalog.product(productId);
      const look = {
        brand: brandWithIcon(world, { productId, mode }),
        frameAncestors: product.targetOrigins,
      };
      request.look = look;
      if (traffic.admit("pages", productId, mode)) return look;
      const text = "This product's pages were asked for too often. Wait a second, then try again.";
      throw new PageRefusal(429, "Too many requests", text);
    },
  };
}

export function page(render: (call: PageCall) => Page): PageHandler {
  return (request) => render(callOf(request));
}
