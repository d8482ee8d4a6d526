import swagger, { type FastifyDynamicSwaggerOptions } from "@fastify/swagger";
import Fastify from "fastify";
import { METHODS } from "../../../src/routes/api/method-table.js";
import { METHOD_GROUPS } from "../method-groups.js";
import { CONTROL_ROUTES } from "../routes.js";
import { Components } from "./components.js";
import { CONTROL_TAG, controlOperation } from "./control-operations.js";
import { INFO, SECURITY_SCHEMES } from "./introduction.js";
import { methodOperation } from "./method-operations.js";
import type { Operation } from "./operation.js";
import { DEFAULT_URL, recordExamples } from "./recorded-examples.js";
import { exportedSchemaNames } from "./schema-names.js";
import { sharedResponses, statusOf } from "./shared-responses.js";
import { webhooksOf } from "./webhooks.js";

type Paths = Record<string, Record<string, { responses: object }>>;
type Described = Record<string, unknown> & { paths: Paths };

/** Registers the operations with a Fastify that never serves, for @fastify/swagger to describe. */
async function describe(operations: readonly Operation[], frame: object): Promise<Described> {
  const app = Fastify({ exposeHeadRoutes: false });
  app.setValidatorCompiler(() => () => true).setSerializerCompiler(() => JSON.stringify);
  await app.register(swagger, { openapi: frame, convertConstToEnum: false } as FastifyDynamicSwaggerOptions);
  for (const { verb, url, schema } of operations) app.route({ method: verb, url, schema, handler: () => {} });
  await app.ready();
  const document = app.swagger() as unknown as Described;
  await app.close();
  return document;
}

/** @fastify/swagger can refer to shared schemas, but not to shared responses. */
function addSharedResponses(paths: Paths, { verb, url, shared }: Operation): void {
  const described = paths[url.replace(/:(\w+)/g, "{$1}")]?.[verb.toLowerCase()];
  if (!described) throw new Error(`${verb} ${url} is missing from the document`);
  for (const name of shared) {
    Object.assign(described.responses, { [statusOf(name)]: { $ref: `#/components/responses/${name}` } });
  }
}

export async function openApiDocument(): Promise<object> {
  const { answers, events } = await recordExamples();
  const components = new Components(await exportedSchemaNames());
  const operations = [
    ...METHODS.map((method) => methodOperation(components, method, answers.get(method))),
    ...CONTROL_ROUTES.map((route) => controlOperation(components, route)),
  ];
  const webhooks = webhooksOf(components, events);
  const responses = await sharedResponses(components);
  const { openapi, info, servers, tags, paths, ...described } = await describe(operations, {
    openapi: "3.1.0",
    info: INFO,
    servers: [{ url: DEFAULT_URL }],
    tags: [...METHOD_GROUPS.map(({ name, description }) => ({ name, description })), CONTROL_TAG],
    webhooks,
    components: { securitySchemes: SECURITY_SCHEMES, responses, schemas: components.schemas },
  });
  for (const operation of operations) addSharedResponses(paths, operation);
  return { openapi, info, servers, tags, paths, ...described };
}
