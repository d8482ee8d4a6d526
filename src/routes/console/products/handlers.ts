import { createProduct, deleteProduct, replaceProduct } from "../../../flows/catalog/edits.js";
import { replaceSeedSettings, seedSettingsOf } from "../../../flows/catalog/settings.js";
import { invalidField } from "../../../lib/parse.js";
import { endpointOf } from "../../../rules/webhooks/endpoints.js";
import type { Product } from "../../../schemas/seed.js";
import { testReceiver } from "../../../webhooks/receiver-test.js";
import type { ConsoleCall } from "../call.js";
import { action, page } from "../render-view.js";
import { catalogView } from "./catalog-view.js";
import { editProductView, newProductView, productOf } from "./product-form.js";
import { PRODUCT, SEED_SETTINGS, WEBHOOK } from "./product-settings.js";
import { productView } from "./product-view.js";
import { seedDownload } from "./seed-download.js";

/** A setting that the form does not hold stays as it is. */
function change(call: ConsoleCall, changesTo: (before: Product) => object): Product {
  const before = productOf(call);
  return call.world.transact(() => replaceProduct(call.world, before, { ...before, ...changesTo(before) }));
}

export const list = page(catalogView);
export const downloadSeed = page(({ world }) => seedDownload(world.catalog.seed));
export const saveSettings = action(catalogView, (call) => {
  const { world, form } = call;
  const input = { ...seedSettingsOf(world), ...SEED_SETTINGS.read(form, "", world.catalog.seed) };
  world.transact(() => replaceSeedSettings(world, input));
  return call.goTo("/products", "saved");
});
export const showNew = page(newProductView);
export const create = action(newProductView, (call) => {
  const input = PRODUCT.read(call.form, "", undefined);
  const { id } = call.world.transact(() => createProduct(call.world, input));
  return call.goTo(`/products/${id}`, "created");
});
export const show = page(productView);
export const edit = page(editProductView);
export const save = action(editProductView, (call) =>
  call.goTo(`/products/${change(call, (before) => PRODUCT.read(call.form, "", before)).id}`, "saved"),
);
export const setAccountSystem = action(productView, (call) => {
  const { id } = change(call, () => call.form.pick("accountSystem"));
  // The fragment gives the switch its focus back.
  return call.goBack(`/products/${id}`, `switch-${id}`);
});
export const saveWebhook = action(productView, async (call) => {
  const { world, instance, form } = call;
  const mode = form.text("test") === "live" ? "live" : "test";
  const wantsTest = mode === "live" || form.text("test") === "true";
  const { id } = world.transact(() => {
    const product = change(call, ({ webhook }) => ({ webhook: WEBHOOK.read(form, "webhook", webhook) }));
    // Inside the transaction, so that a test that cannot be made saves nothing either.
    if (wantsTest && endpointOf(product, mode, world.settings).url === null)
      throw invalidField(["webhook", "url"], "a test needs one");
    return product;
  });
  if (!wantsTest) return call.goTo(`/products/${id}`, "saved");
  return productView(call, await testReceiver(world, instance.dispatcher, id, mode));
});
export const remove = action(productView, (call) => {
  call.world.transact(() => deleteProduct(call.world, call.numberParam("id")));
  return call.goTo("/products", "deleted");
});
