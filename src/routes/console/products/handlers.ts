import { createProduct, deleteProduct, patchProduct } from "../../../flows/catalog/edits.js";
import { replaceSeedSettings } from "../../../flows/catalog/settings.js";
import { invalidInput } from "../../../lib/refusal.js";
import { endpointOf } from "../../../rules/endpoints.js";
import type { Product } from "../../../schemas/seed.js";
import { testReceiver } from "../../../webhooks/receiver-test.js";
import type { ConsoleCall } from "../call.js";
import { action, page } from "../render-view.js";
import { catalogView } from "./catalog-view.js";
import { editProductView, newProductView, productOf } from "./product-form.js";
import { productInputOf, webhookInputOf } from "./product-input.js";
import { productView } from "./product-view.js";
import { seedDownload } from "./seed-download.js";

function patch(call: ConsoleCall, changes: object): Product {
  return call.world.transact(() => patchProduct(call.world, call.numberParam("id"), changes));
}

export const list = page(catalogView);
export const downloadSeed = page(({ world }) => seedDownload(world.catalog.seed));
export const saveSettings = action(catalogView, (call) => {
  call.world.transact(() => replaceSeedSettings(call.world, call.form.pick("wrapSessionGet")));
  return call.goTo("/products", "saved");
});
export const showNew = page(newProductView);
export const create = action(newProductView, (call) => {
  const input = { ...productInputOf(call.form), id: call.form.text("id") || undefined };
  const { id } = call.world.transact(() => createProduct(call.world, input));
  return call.goTo(`/products/${id}`, "created");
});
export const show = page(productView);
export const edit = page(editProductView);
export const save = action(editProductView, (call) =>
  call.goTo(`/products/${patch(call, productInputOf(call.form, productOf(call))).id}`, "saved"),
);
export const setAccountSystem = action(productView, (call) => {
  const { id } = patch(call, call.form.pick("accountSystem"));
  // The fragment gives the switch its focus back.
  return call.goBack(`/products/${id}`, `switch-${id}`);
});
export const saveWebhook = action(productView, async (call) => {
  const { world, instance, form } = call;
  const mode = form.text("test") === "live" ? "live" : "test";
  const wantsTest = mode === "live" || form.text("test") === "true";
  const { id } = world.transact(() => {
    const product = patch(call, webhookInputOf(form));
    // Inside the transaction, so that a test that cannot be made saves nothing either.
    if (wantsTest && endpointOf(product, mode, world.settings).url === null)
      throw invalidInput("webhook.url: a test needs one");
    return product;
  });
  if (!wantsTest) return call.goTo(`/products/${id}`, "saved");
  return productView(call, await testReceiver(world, instance.dispatcher, id, mode));
});
export const remove = action(productView, (call) => {
  call.world.transact(() => deleteProduct(call.world, call.numberParam("id")));
  return call.goTo("/products", "deleted");
});
