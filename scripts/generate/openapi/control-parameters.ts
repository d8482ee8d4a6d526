import { liveId } from "../../../src/routes/api/method.js";
import type { JsonSchema } from "../json-schema.js";
import type { Route } from "../routes.js";
import { EXAMPLE_GAME } from "./example-calls.js";

function integerId(description: string, example: number): JsonSchema {
  return { type: "integer", minimum: 1, description, examples: [example] };
}

function textId(description: string, example: string): JsonSchema {
  return { type: "string", description, examples: [example] };
}

/** An example that deletes spares the product and the key that the other examples need. */
function parameterAfter(noun: string, { verb, path }: Route): JsonSchema {
  const deletesIt = verb === "DELETE" && path.split("/").at(-2) === noun;
  switch (noun) {
    case "organizations":
      return integerId("The organization.", deletesIt ? 2 : 1);
    case "products":
      return integerId("The product.", deletesIt ? 88888 : EXAMPLE_GAME.id);
    case "keys":
      return textId("The key itself.", deletesIt ? "kgs_live_game" : EXAMPLE_GAME.key);
    case "deliveries":
      return integerId("The `id` from `GET /_mock/deliveries`.", 1);
    case "emails":
      return integerId("The `id` from `GET /_mock/emails`.", 1);
    case "faults":
      return integerId("The `id` from `POST /_mock/faults`.", 1);
    case "challenges":
      return textId("The challenge.", liveId("challengeId"));
    case "sessions":
      return textId("The session.", liveId("sessionId"));
    case "players":
      return textId("The player.", liveId("kuid"));
    case "verifications":
      return textId(
        "The verification.",
        liveId(path.endsWith("/revoke") ? "passedVerificationId" : "verificationId"),
      );
    case "sandboxes":
      return textId("The sandbox.", liveId("sandboxId"));
    default:
      throw new Error(`${path}: describe the parameter after /${noun} in control-parameters.ts`);
  }
}

/** Each parameter of a route's path is known by the noun before it. */
export function pathParametersOf(route: Route): Record<string, JsonSchema> {
  const found = [...route.path.matchAll(/([\w-]+)\/:(\w+)/g)];
  return Object.fromEntries(found.map(([, noun = "", name]) => [name, parameterAfter(noun, route)]));
}
