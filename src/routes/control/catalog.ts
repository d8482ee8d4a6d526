import * as z from "zod";
import * as edits from "../../flows/catalog/edits.js";
import { LIMITS } from "../../lib/limits.js";
import type { Routes } from "../../plugins/validation.js";
import { patchSettings, settingsOf } from "../../runtime/settings.js";
import { newApiKeySchema, pageQuerySchema, settingsSchema } from "../../schemas/control.js";
import {
  apiKeySchema,
  keyTextSchema,
  organizationSchema,
  productSchema,
  seedSchema,
} from "../../schemas/seed.js";
import { pageOf } from "./records.js";
import { keyParams, NO_CONTENT, numberIdParams } from "./schemas.js";

const MERGE_PATCH = "A JSON Merge Patch: objects merge, lists are replaced, and `null` restores a default.";

/** Settings, organizations, products and keys. A change applies to the next request. */
export const catalogRoutes: Routes = async (app) => {
  app.get("/seed", {
    schema: { summary: "Get the whole set-up as a seed", response: { 200: seedSchema } },
    handler: ({ world }) => world.catalog.seed,
  });
  app.get("/settings", {
    schema: { summary: "Get the settings that belong to no organization", response: { 200: settingsSchema } },
    handler: ({ world }) => settingsOf(world),
  });
  app.patch("/settings", {
    schema: {
      summary: "Change the settings that belong to no organization",
      description: MERGE_PATCH,
      describedBody: { schema: settingsSchema, as: "patch" },
      example: { wrapSessionGet: false },
      response: { 200: settingsSchema },
    },
    handler: ({ world, body }) => patchSettings(world, body),
  });
  app.get("/organizations", {
    schema: {
      summary: "List organizations",
      querystring: pageQuerySchema,
      response: { 200: z.strictObject({ organizations: z.array(organizationSchema) }) },
    },
    handler: ({ world, query }) => ({ organizations: pageOf(world.catalog.seed.organizations, query) }),
  });
  app.post("/organizations", {
    schema: {
      summary: "Create an organization",
      description: "Without an `id`, it gets the next free one.",
      describedBody: { schema: organizationSchema, as: "new" },
      example: { name: "Third Studio" },
      response: { 201: organizationSchema },
    },
    bodyLimit: LIMITS.seedBytes,
    handler({ world, body }, reply) {
      reply.code(201).send(world.transact(() => edits.createOrganization(world, body)));
    },
  });
  app.get("/organizations/:id", {
    schema: { summary: "Get an organization", params: numberIdParams, response: { 200: organizationSchema } },
    handler: ({ world, params }) => world.catalog.organization(params.id),
  });
  app.patch("/organizations/:id", {
    schema: {
      summary: "Change an organization",
      description: MERGE_PATCH,
      params: numberIdParams,
      describedBody: { schema: organizationSchema.omit({ products: true }), as: "patch" },
      example: { targetHeaderOnReads: true },
      response: { 200: organizationSchema },
    },
    handler: ({ world, params, body }) =>
      world.transact(() => edits.patchOrganization(world, params.id, body)),
  });
  app.delete("/organizations/:id", {
    schema: {
      summary: "Delete an organization, its products and their data",
      params: numberIdParams,
      response: NO_CONTENT,
    },
    handler({ world, params }, reply) {
      world.transact(() => edits.deleteOrganization(world, params.id));
      reply.code(204).send();
    },
  });
  app.get("/products", {
    schema: {
      summary: "List products",
      querystring: pageQuerySchema,
      response: { 200: z.strictObject({ products: z.array(productSchema) }) },
    },
    handler: ({ world, query }) => ({ products: pageOf(world.catalog.products, query) }),
  });
  app.post("/products", {
    schema: {
      summary: "Create a product",
      description: "Without an `id`, it gets the next free one.",
      describedBody: { schema: productSchema, as: "new" },
      example: { organizationId: 1, name: "Moon Miner", permissions: ["voice-chat"] },
      response: { 201: productSchema },
    },
    handler({ world, body }, reply) {
      reply.code(201).send(world.transact(() => edits.createProduct(world, body)));
    },
  });
  app.get("/products/:id", {
    schema: { summary: "Get a product", params: numberIdParams, response: { 200: productSchema } },
    handler: ({ world, params }) => world.catalog.product(params.id),
  });
  app.patch("/products/:id", {
    schema: {
      summary: "Change a product",
      description: MERGE_PATCH,
      params: numberIdParams,
      describedBody: { schema: productSchema, as: "patch" },
      example: { dataLite: true },
      response: { 200: productSchema },
    },
    handler: ({ world, params, body }) => world.transact(() => edits.patchProduct(world, params.id, body)),
  });
  app.delete("/products/:id", {
    schema: { summary: "Delete a product and its data", params: numberIdParams, response: NO_CONTENT },
    handler({ world, params }, reply) {
      world.transact(() => edits.deleteProduct(world, params.id));
      reply.code(204).send();
    },
  });
  app.get("/products/:id/keys", {
    schema: {
      summary: "List a product's keys",
      params: numberIdParams,
      querystring: pageQuerySchema.extend({ after: keyTextSchema.optional().describe("A key.") }),
      response: { 200: z.strictObject({ keys: z.array(apiKeySchema) }) },
    },
    handler({ world, params, query: { after, limit } }) {
      const { id, apiKeys } = world.catalog.product(params.id);
      const start = after === undefined ? 0 : apiKeys.indexOf(edits.findApiKey(world, id, after)) + 1;
      return { keys: apiKeys.slice(start, start + limit) };
    },
  });
  app.post("/products/:id/keys", {
    schema: {
      summary: "Create a key",
      params: numberIdParams,
      body: newApiKeySchema,
      example: { name: "CI", mode: "test" },
      response: { 201: apiKeySchema },
    },
    handler({ world, params, body }, reply) {
      reply.code(201).send(world.transact(() => edits.createApiKey(world, params.id, body)));
    },
  });
  app.get("/products/:id/keys/:key", {
    schema: { summary: "Get a key", params: keyParams, response: { 200: apiKeySchema } },
    handler: ({ world, params }) => edits.findApiKey(world, params.id, params.key),
  });
  app.patch("/products/:id/keys/:key", {
    schema: {
      summary: "Change a key's name or mode",
      description: MERGE_PATCH,
      params: keyParams,
      describedBody: { schema: newApiKeySchema.omit({ key: true }), as: "patch" },
      example: { name: "Staging" },
      response: { 200: apiKeySchema },
    },
    handler: ({ world, params, body }) =>
      world.transact(() => edits.patchApiKey(world, params.id, params.key, body)),
  });
  app.delete("/products/:id/keys/:key", {
    schema: { summary: "Revoke a key", params: keyParams, response: NO_CONTENT },
    handler({ world, params }, reply) {
      world.transact(() => edits.revokeApiKey(world, params.id, params.key));
      reply.code(204).send();
    },
  });
};
