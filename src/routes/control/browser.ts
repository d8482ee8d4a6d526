import { declarationOf } from "../../flows/browser/declarations.js";
import type { Routes } from "../../plugins/validation.js";
import {
  browserHeadersRequestSchema,
  browserHeadersSchema,
  declarationRecordSchema,
} from "../../schemas/api/browser.js";
import { numberIdParams } from "./schemas.js";

/** Help with the browser API. */
export const browserRoutes: Routes = async (app) => {
  app.post("/browser-headers", {
    schema: {
      summary: "Get the headers for one call of the browser API",
      description:
        "The mock plays a new device: it mints a client token and signs a proof, which works once.",
      body: browserHeadersRequestSchema,
      example: { key: "kgp_test_game", path: "/fapi/v1/age-gate/check" },
      response: { 200: browserHeadersSchema },
    },
    handler: async (request) => (await import("../browser/headers.js")).mintHeaders(request, request.body),
  });
  app.get("/products/:id/declaration", {
    schema: {
      summary: "Get what a product has declared for test mode, or `{}`",
      params: numberIdParams,
      response: { 200: declarationRecordSchema },
    },
    handler({ world, params }) {
      const {
        id: _id,
        productId: _productId,
        ...row
      } = declarationOf(world, world.catalog.product(params.id).id) ?? {};
      return Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));
    },
  });
};
