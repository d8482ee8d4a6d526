import { NOW } from "../support/mock.js";
import { startReceiver } from "../support/receiver.js";
import { Driver } from "./driver.js";
import { PRODUCTS_STAY_APART, VERIFIED_AGES_ARE_PROVED } from "./invariants/ages.js";
import { CONSENT_IS_NEVER_SKIPPED, ESSENTIAL_PRODUCT_COMES_ALONG } from "./invariants/consent.js";
import { NOTHING_STRAYS_OR_LINGERS } from "./invariants/events.js";
import { Model } from "./model.js";
import { OPERATIONS } from "./operations/index.js";
import { DELETABLE_IDS, seedOf } from "./products.js";

/** Each is a set of checks. A check gets the step and what it changed, and tells `reached` what it had to judge. */
export const INVARIANTS = [
  CONSENT_IS_NEVER_SKIPPED,
  ESSENTIAL_PRODUCT_COMES_ALONG,
  PRODUCTS_STAY_APART,
  VERIFIED_AGES_ARE_PROVED,
  NOTHING_STRAYS_OR_LINGERS,
];

/** It refuses every post, so that retries are pending when a product is deleted. */
async function startRefusingReceiver() {
  const posts = [];
  const { url, close } = await startReceiver({
    respond(response, { body }) {
      posts.push(`${new URL(response.req.url, url)} ${JSON.stringify(body)}`);
      response.writeHead(500).end();
    },
  });
  return { url, close, posts };
}

/** Plays one sequence in a sandbox of its own, and runs the checks after each step. */
export async function play({ kid, connect, checks, reached }, catalog, sequence) {
  const receiver = await startRefusingReceiver();
  const products = catalog.map((product) => ({
    ...product,
    webhookUrl: DELETABLE_IDS.includes(product.id) ? `${receiver.url}/${product.id}` : undefined,
  }));
  const { id, url } = await kid.control.sandboxes.create({ seed: seedOf(products), now: NOW, randomSeed: 1 });
  const mock = new Driver(url, connect(url));
  const model = new Model(products, NOW);
  try {
    for (const { operation, ...input } of sequence) {
      const step = await OPERATIONS[operation].run(mock, model, input);
      if (!step) continue;
      reached(operation);
      // Taken first, so that the events of all these posts are among those that are observed.
      const posts = receiver.posts.splice(0);
      const observed = await mock.observe();
      const outcome = { ...model.record(step, observed), events: observed.events, posts };
      for (const check of checks) await check({ mock, model, step, reached, ...outcome });
    }
  } catch (error) {
    error.message += `\nafter these calls:\n${mock.calls.join("\n")}`;
    throw error;
  } finally {
    await kid.control.sandboxes.delete(id);
    await receiver.close();
  }
}
