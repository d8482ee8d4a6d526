import type { FastifySchema, RouteOptions } from "fastify";
import { buildApp } from "../../src/app.js";

export interface Route {
  readonly verb: string;
  /** Below its plugin's prefix, with `:name` for a parameter. */
  readonly path: string;
  readonly schema: FastifySchema;
  readonly isPublic: boolean;
}

async function registeredRoutes(): Promise<RouteOptions[]> {
  const app = buildApp();
  const routes: RouteOptions[] = [];
  app.addHook("onRoute", (route) => void routes.push(route));
  await app.ready();
  return routes;
}

const ROUTES = await registeredRoutes();

/** The app's routes below a prefix, but for the HEAD that mirrors each GET. */
export function routesBelow(prefix: string): Route[] {
  return ROUTES.filter(({ method, url }) => method !== "HEAD" && url.startsWith(prefix)).map(
    ({ method, url, schema = {}, config }) => ({
      verb: String([method].flat()[0]),
      path: url.slice(prefix.length),
      schema,
      isPublic: config?.isPublic ?? false,
    }),
  );
}

export const CONTROL_ROUTES = routesBelow("/_mock");
