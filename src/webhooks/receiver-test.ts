import type { Attempt, ReceiverVerdict } from "../schemas/delivery.js";
import type { Mode } from "../schemas/primitives.js";
import type { World } from "../world/world.js";
import { presentAttempt } from "./attempt-log.js";
import type { Dispatcher } from "./dispatcher.js";
import { newDelivery, noEndpoint, requestOf, storeDelivery } from "./outbox.js";
import type { Attempts } from "./sender.js";

function lastOf([first, repeat]: Attempts): Attempt {
  return presentAttempt(repeat ?? first);
}

function messageOn(valid: Attempt, forged: Attempt | undefined): string {
  if (valid.error) return `The receiver did not take the good event. ${valid.error}`;
  if (!forged) return "The receiver took the event. The product has no secret, so no signature was tested.";
  if (forged.status === 401) return "The receiver took the good event and refused the forged one.";
  const answer = forged.status === undefined ? "gave no answer" : `answered ${forged.status}`;
  return `The receiver ${answer} to a forged signature. It should check the signature and answer 401.`;
}

/** Sends the `Test` event, and with a secret a wrongly signed copy too. Neither is retried. */
export async function testReceiver(
  world: World,
  dispatcher: Dispatcher,
  productId: number,
  mode: Mode,
): Promise<ReceiverVerdict> {
  const product = world.catalog.product(productId);
  const { delivery, request } = world.transact(() => {
    const id = world.ids.uuid();
    const values = newDelivery(world, product, { eventType: "Test", data: { id } }, { id, mode });
    const addressed = requestOf(world, values);
    if (!addressed) throw noEndpoint(productId, "test");
    return { delivery: values, request: addressed };
  });
  const attempts = await dispatcher.sendNow(request);
  const valid = lastOf(attempts);
  const state = valid.error ? "failed" : "delivered";
  // The product can have been deleted while the receiver answered.
  const lastEndpoint = world.catalog.findProduct(productId)
    ? null
    : { url: delivery.url, secret: delivery.secret };
  const row = world.transact(() =>
    storeDelivery(world, { ...delivery, lastEndpoint, state, tries: 1, attempts }),
  );
  for (const attempt of attempts) dispatcher.hooks.onAttempt(row, attempt);

  let forged: Attempt | undefined;
  if (request.secret !== null) {
    const attempt = lastOf(await dispatcher.sendNow({ ...request, secret: `not-${request.secret}` }));
    // Any answer at all is judged by the verdict, not as a failed delivery.
    const { at, status, durationMs } = attempt;
    forged = status === undefined ? attempt : { at, status, durationMs };
  }
  const acceptedValid = valid.error === undefined;
  const refusedForged = forged && forged.status === 401;
  const ok = acceptedValid && refusedForged !== false;
  return { ok, message: messageOn(valid, forged), acceptedValid, refusedForged, valid, forged };
}
