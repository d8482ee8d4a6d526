import type { JSX } from "preact";
import { modeSchema } from "../../../schemas/primitives.js";
import type { Product } from "../../../schemas/seed.js";
import { Badge, Button, Panel } from "../../../ui/index.js";
import { fingerprintOf } from "../../../world/catalog.js";
import { useCall } from "../call.js";
import { Copyable } from "../components/copyable.js";
import { ButtonLink } from "../components/links.js";
import { PagedTable } from "../components/paged-table.js";
import { optionsOf, Select, Text } from "../forms/fields.js";
import { ActionButton, Form } from "../forms/form.js";
import { inOwnOrder } from "../paging.js";

export function KeysPanel({ product }: { product: Product }): JSX.Element {
  const path = `/products/${product.id}`;
  return (
    <Panel heading="API keys">
      <PagedTable
        label="The product's keys"
        path={path}
        slice={inOwnOrder(useCall(), product.apiKeys)}
        empty="No keys yet."
        columns={[
          { header: "Key", cell: ({ key }) => <Copyable text={key} what={key} /> },
          { header: "Name", cell: ({ name }) => name },
          {
            header: "Mode",
            nowrap: true,
            cell: ({ mode }) => <Badge tone={mode === "live" ? "info" : "neutral"}>{mode}</Badge>,
          },
          {
            header: "Change",
            nowrap: true,
            // A key stays out of URLs, which browsers and proxies keep.
            cell: ({ key }) => (
              <div class="buttons">
                <ButtonLink to={`${path}/keys/${fingerprintOf(key)}`}>Edit</ButtonLink>
                <ActionButton
                  action={`${path}/keys/${fingerprintOf(key)}/revoke`}
                  variant="danger"
                  label={`Revoke ${key}`}
                  confirm="Revoke this key? Calls with it will get 401."
                >
                  Revoke
                </ActionButton>
              </div>
            ),
          },
        ]}
      />
      <Form action={`${path}/keys`} class="fields fields-with-button">
        <Text name="name" label="Name of a new key" placeholder="Optional" />
        <Text name="key" label="Key" placeholder="Generated if empty" />
        <Select
          name="mode"
          label="Mode"
          options={optionsOf(modeSchema.options, "test, unless it starts kgs_live_")}
        />
        <Button>Create a key</Button>
      </Form>
    </Panel>
  );
}
