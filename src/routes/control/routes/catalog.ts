import * as z from "zod";
import * as edits from "../../../flows/catalog/edits.js";
import { patchSeedSettings, seedSettingsOf } from "../../../flows/catalog/settings.js";
import { LIMITS } from "../../../lib/limits.js";
import { newApiKeySchema, pageQuerySchema, settingsSchema } from "../../../schemas/control.js";
import {
  apiKeySchema,
  keyTextSchema,
  organizationSchema,
  productSchema,
  seedSchema,
} from "../../../schemas/seed.js";
import { type ControlRoute, defineRoute, pageOf } from "../route.js";

const MERGE_PATCH = "A JSON Merge Patch: objects merge, lists are replaced, and `null` restores a default.";

/** Settings, organizations, products and keys. A change applies to the next request. */
export const catalogRoutes: readonly ControlRoute[] = [
  defineRoute({
    verb: "GET",
    path: "/seed",
    summary: "Get the whole set-up as a seed",
    response: seedSchema,
    handle: ({ world }) => world.catalog.seed,
  }),
  defineRoute({
    verb: "GET",
    path: "/settings",
    summary: "Get the settings that belong to no organization",
    response: settingsSchema,
    handle: ({ world }) => seedSettingsOf(world),
  }),
  defineRoute({
    verb: "PATCH",
    path: "/settings",
    summary: "Change the settings that belong to no organization",
    description: MERGE_PATCH,
    describedBody: { schema: settingsSchema, as: "patch" },
    example: { wrapSessionGet: false },
    response: settingsSchema,
    handle: ({ world, json }) => world.transact(() => patchSeedSettings(world, json())),
  }),
  defineRoute({
    verb: "GET",
    path: "/organizations",
    summary: "List organizations",
    query: pageQuerySchema,
    response: z.strictObject({ organizations: z.array(organizationSchema) }),
    handle: ({ world, query }) => ({ organizations: pageOf(world.catalog.seed.organizations, query) }),
  }),
  defineRoute({
    verb: "POST",
    path: "/organizations",
    summary: "Create an organization",
    description: "Without an `id`, it gets the next free one.",
    describedBody: { schema: organizationSchema, as: "new" },
    example: { name: "Third Studio" },
    maxBodyBytes: LIMITS.seedBytes,
    response: organizationSchema,
    creates: true,
    handle: ({ world, json }) => world.transact(() => edits.createOrganization(world, json())),
  }),
  defineRoute({
    verb: "GET",
    path: "/organizations/:id",
    summary: "Get an organization",
    response: organizationSchema,
    handle: ({ world, numberParam }) => world.catalog.organization(numberParam("id")),
  }),
  defineRoute({
    verb: "PATCH",
    path: "/organizations/:id",
    summary: "Change an organization",
    description: MERGE_PATCH,
    describedBody: { schema: organizationSchema.omit({ products: true }), as: "patch" },
    example: { targetHeaderOnReads: true },
    response: organizationSchema,
    handle: ({ world, numberParam, json }) =>
      world.transact(() => edits.patchOrganization(world, numberParam("id"), json())),
  }),
  defineRoute({
    verb: "DELETE",
    path: "/organizations/:id",
    summary: "Delete an organization, its products and their data",
    handle: ({ world, numberParam }) =>
      world.transact(() => edits.deleteOrganization(world, numberParam("id"))),
  }),
  defineRoute({
    verb: "GET",
    path: "/products",
    summary: "List products",
    query: pageQuerySchema,
    response: z.strictObject({ products: z.array(productSchema) }),
    handle: ({ world, query }) => ({ products: pageOf(world.catalog.products, query) }),
  }),
  defineRoute({
    verb: "POST",
    path: "/products",
    summary: "Create a product",
    description: "Without an `id`, it gets the next free one.",
    describedBody: { schema: productSchema, as: "new" },
    example: { organizationId: 1, name: "Moon Miner", permissions: ["voice-chat"] },
    response: productSchema,
    creates: true,
    handle: ({ world, json }) => world.transact(() => edits.createProduct(world, json())),
  }),
  defineRoute({
    verb: "GET",
    path: "/products/:id",
    summary: "Get a product",
    response: productSchema,
    handle: ({ world, numberParam }) => world.catalog.product(numberParam("id")),
  }),
  defineRoute({
    verb: "PATCH",
    path: "/products/:id",
    summary: "Change a product",
    description: MERGE_PATCH,
    describedBody: { schema: productSchema, as: "patch" },
    example: { dataLite: true },
    response: productSchema,
    handle: ({ world, numberParam, json }) =>
      world.transact(() => edits.patchProduct(world, numberParam("id"), json())),
  }),
  defineRoute({
    verb: "DELETE",
    path: "/products/:id",
    summary: "Delete a product and its data",
    handle: ({ world, numberParam }) => world.transact(() => edits.deleteProduct(world, numberParam("id"))),
  }),
  defineRoute({
    verb: "GET",
    path: "/products/:id/keys",
    summary: "List a product's keys",
    query: pageQuerySchema.extend({ after: keyTextSchema.optional().describe("A key.") }),
    response: z.strictObject({ keys: z.array(apiKeySchema) }),
    handle({ world, numberParam, query: { after, limit } }) {
      const { id, apiKeys } = world.catalog.product(numberParam("id"));
      const start = after === undefined ? 0 : apiKeys.indexOf(edits.findApiKey(world, id, after)) + 1;
      return { keys: apiKeys.slice(start, start + limit) };
    },
  }),
  defineRoute({
    verb: "POST",
    path: "/products/:id/keys",
    summary: "Create a key",
    body: newApiKeySchema,
    example: { name: "CI", mode: "test" },
    response: apiKeySchema,
    creates: true,
    handle: ({ world, numberParam, body }) =>
      world.transact(() => edits.createApiKey(world, numberParam("id"), body)),
  }),
  defineRoute({
    verb: "GET",
    path: "/products/:id/keys/:key",
    summary: "Get a key",
    response: apiKeySchema,
    handle: ({ world, numberParam, param }) => edits.findApiKey(world, numberParam("id"), param("key")),
  }),
  defineRoute({
    verb: "PATCH",
    path: "/products/:id/keys/:key",
    summary: "Change a key's name or mode",
    description: MERGE_PATCH,
    describedBody: { schema: newApiKeySchema.omit({ key: true }), as: "patch" },
    example: { name: "Staging" },
    response: apiKeySchema,
    handle: ({ world, numberParam, param, json }) =>
      world.transact(() => edits.patchApiKey(world, numberParam("id"), param("key"), json())),
  }),
  defineRoute({
    verb: "DELETE",
    path: "/products/:id/keys/:key",
    summary: "Revoke a key",
    handle: ({ world, numberParam, param }) =>
      world.transact(() => edits.revokeApiKey(world, numberParam("id"), param("key"))),
  }),
];
