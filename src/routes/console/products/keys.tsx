import { createApiKey, patchApiKey, revokeApiKey } from "../../../flows/catalog/edits.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { notFound } from "../../../lib/refusal.js";
import { newApiKeySchema } from "../../../schemas/control.js";
import { modeSchema } from "../../../schemas/primitives.js";
import type { ApiKey } from "../../../schemas/seed.js";
import { Actions, Button, LinkButton } from "../../../ui/index.js";
import { fingerprintOf } from "../../../world/catalog.js";
import type { ConsoleCall } from "../call.js";
import { optionsOf, Select, Text } from "../forms/fields.js";
import { Form } from "../forms/form.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";
import { productOf } from "./product-form.js";
import { productView } from "./product-view.js";

function keyOf(call: ConsoleCall): ApiKey {
  const { id, apiKeys } = productOf(call);
  const apiKey = apiKeys.find(({ key }) => fingerprintOf(key) === call.param("fingerprint"));
  if (!apiKey) throw notFound(`Product ${id} has no such key`);
  return apiKey;
}

function keyView(call: ConsoleCall): View {
  const { id, name } = productOf(call);
  const apiKey = keyOf(call);
  return {
    title: `A key of ${name}`,
    section: "Products",
    lead: <code>{apiKey.key}</code>,
    content: (
      <Form
        action={`/products/${id}/keys/${fingerprintOf(apiKey.key)}`}
        initial={apiKey}
        class="panel stack narrow"
      >
        <div class="fields">
          <Text name="name" label="Name" />
          <Select
            name="mode"
            label="Mode"
            options={optionsOf(modeSchema.options)}
            hint="The modes share no data."
          />
        </div>
        <Actions>
          <Button>Save the key</Button>
          <LinkButton variant="secondary" href={call.href(`/products/${id}`)}>
            Cancel
          </LinkButton>
        </Actions>
      </Form>
    ),
  };
}

export const create = action(productView, (call) => {
  const { id } = productOf(call);
  const given = parseOrRefuse(newApiKeySchema, call.form.pick("key", "name", "mode"));
  call.world.transact(() => createApiKey(call.world, id, given));
  return call.goTo(`/products/${id}`, "key-created");
});
export const show = page(keyView);
export const save = action(keyView, (call) => {
  const { id } = productOf(call);
  call.world.transact(() => patchApiKey(call.world, id, keyOf(call).key, call.form.pick("name", "mode")));
  return call.goTo(`/products/${id}`, "saved");
});
export const revoke = action(productView, (call) => {
  const { id } = productOf(call);
  call.world.transact(() => revokeApiKey(call.world, id, keyOf(call).key));
  return call.goTo(`/products/${id}`, "key-revoked");
});
