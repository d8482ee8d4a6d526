import type { Server } from "node:http";
import type {
  FastifyPluginAsync,
  FastifySchemaCompiler,
  FastifySerializerCompiler,
  FastifyServerOptions,
  FastifyTypeProvider,
} from "fastify";
import fp from "fastify-plugin";
import type * as z from "zod";
import { parseOrRefuse } from "../lib/parse.js";
import { notFound, quoted } from "../lib/refusal.js";

declare module "fastify" {
  interface FastifyRequest {
    /** The body as it came. */
    rawBody: Buffer | undefined;
  }
}

interface ZodTypeProvider extends FastifyTypeProvider {
  validator: this["schema"] extends z.ZodType ? z.output<this["schema"]> : Record<string, unknown>;
  serializer: this["schema"] extends z.ZodType ? z.input<this["schema"]> : unknown;
}

/** A plugin whose handlers get their types from the zod schemas of their routes. */
export type Routes = FastifyPluginAsync<Record<never, never>, Server, ZodTypeProvider>;

/** A path parameter that does not fit its schema names nothing, and so gives 404. */
function parseParams(schema: z.ZodType, params: Record<string, string>): unknown {
  const { data, error } = schema.safeParse(params);
  const name = String(error?.issues[0]?.path[0]);
  if (error) throw notFound(`${name}: ${quoted(params[name] ?? "")} is no id`);
  return data;
}

export function zodValidator({ allowUnknown }: { allowUnknown: boolean }): FastifySchemaCompiler<z.ZodType> {
  return ({ schema, httpPart }) => {
    const options = { allowUnknown, fromText: httpPart === "querystring" };
    return (input) => {
      try {
        return {
          value: httpPart === "params" ? parseParams(schema, input) : parseOrRefuse(schema, input, options),
        };
      } catch (error) {
        return { error: error as Error };
      }
    };
  };
}

/** An answer that breaks its schema is a fault of the mock, and is never sent. */
const zodSerializer: FastifySerializerCompiler<z.ZodType> =
  ({ schema }) =>
  (answer) => {
    schema.parse(answer);
    return JSON.stringify(answer);
  };

/** Given to Fastify as it is built, so that it never loads Ajv. Its types know only JSON Schema. */
export const zodCompilers = {
  buildValidator: () => zodValidator({ allowUnknown: false }),
  buildSerializer: () => zodSerializer,
} as unknown as NonNullable<FastifyServerOptions["schemaController"]>["compilersFactory"];

/** Bodies arrive as bytes, and each plugin decodes its own: a wrong key is refused before bad JSON is. */
export const rawBody = fp(async (app) => {
  app.decorateRequest("rawBody");
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<Buffer>("*", { parseAs: "buffer" }, (request, body, done) => {
    request.rawBody = body;
    done(null, body);
  });
});
