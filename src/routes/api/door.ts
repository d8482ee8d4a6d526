import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { createDoor, pathOf } from "../../http/door.js";
import { departureOf } from "../../http/visit.js";
import { nearestOf } from "../../lib/normalise.js";
import { invalidInput, quoted, Refusal } from "../../lib/refusal.js";
import { isRefusedWhenStrict } from "../../schemas/warning.js";
import { admit, identify } from "./admission.js";
import { Exchange } from "./exchange.js";
import { applyFault } from "./injected-faults.js";
import { readInput } from "./input.js";
import { API_PREFIX, type Call, type Method, NOT_MODIFIED } from "./method.js";
import { METHODS, pathsOf } from "./method-table.js";

/** What the first hook hands to the handler, or to the error handler. */
interface Passage {
  exchange?: Exchange;
  admitted?: Pick<Call, "caller" | "credential">;
}

function passageOf(request: FastifyRequest): Passage {
  return request as Passage;
}

function unknownPath(request: FastifyRequest): Refusal {
  const path = pathOf(request);
  const bare = path.replace(/^\/api\/v\d+/, "");
  const nearestPath = nearestOf(
    bare,
    METHODS.map((method) => method.path),
  );
  const verb = METHODS.find((method) => method.path === nearestPath)?.verb;
  const message = `There is no method ${request.method} ${quoted(path)}. The nearest is ${verb} ${API_PREFIX}${nearestPath}.`;
  return new Refusal(404, "NOT_FOUND", message);
}

function refuse(refusal: Refusal, request: FastifyRequest, reply: FastifyReply): void {
  const exchange = passageOf(request).exchange ?? new Exchange(request, reply);
  exchange.answer(refusal.status, refusal.status === 429 ? undefined : refusal.body);
}

function serve(
  exchange: Exchange,
  method: Method,
  { caller, credential }: Pick<Call, "caller" | "credential">,
): Promise<void> | undefined {
  const { instance } = exchange.visit;
  const { world } = instance;
  const input = readInput(exchange, method);
  const call: Call = {
    caller,
    credential,
    world,
    instance,
    departure: () => departureOf(exchange.reply.raw),
  };
  const answer = world.transact(() => {
    const result = method.handle(input, call);
    // Inside the transaction, so that a refusal or a malformed answer changes nothing.
    const refused = instance.settings.strict ? exchange.warnings.filter(isRefusedWhenStrict) : [];
    if (refused.length > 0)
      throw invalidInput(`Refused by --strict: ${refused.map(({ message }) => message).join(" ")}`);
    if (result !== NOT_MODIFIED && typeof result !== "function") method.response.parse(result);
    return result;
  });
  if (typeof answer === "function") {
    return answer().then((body: unknown) => exchange.answer(200, method.response.parse(body)));
  }
  if (answer === NOT_MODIFIED) exchange.answerWithOthers(304);
  else exchange.answerWithOthers(200, answer);
  return undefined;
}

function addMethod(door: FastifyInstance, method: Method, url: string): void {
  const canonicalPath = API_PREFIX + method.path;
  door.route({
    method: method.verb,
    url,
    onRequest(request, reply, done) {
      const exchange = new Exchange(request, reply);
      const passage = passageOf(request);
      passage.exchange = exchange;
      const proceed = (): void => {
        passage.admitted = admit(exchange, method);
        done();
      };
      const { faults } = exchange.visit.instance;
      const productId = faults.isEmpty ? undefined : identify(exchange)?.product.id;
      const fault = faults.take(url, productId) ?? faults.take(canonicalPath, productId);
      if (!fault) return proceed();
      applyFault(exchange, fault)
        .then((goesOn) => (goesOn ? proceed() : undefined))
        .catch(done);
    },
    handler(request, reply) {
      const { exchange, admitted } = passageOf(request);
      if (!exchange || !admitted) throw new Error("The call was not admitted");
      serve(exchange, method, admitted)?.catch((error: unknown) => reply.send(error));
    },
  });
}

/** k-ID's API. */
export function createApiDoor(): FastifyInstance {
  const door = createDoor({ refuse, unknownPath });
  door.decorateRequest("exchange").decorateRequest("admitted");
  for (const method of METHODS) for (const url of pathsOf(method)) addMethod(door, method, url);
  // A page of another origin is served, so that it can read the warning against doing this.
  door.options(`${API_PREFIX}/*`, (request, reply) => {
    reply.code(204).headers({
      "access-control-allow-origin": "*",
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": request.headers["access-control-request-headers"] ?? "",
    });
    reply.send();
  });
  return door;
}
