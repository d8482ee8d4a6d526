import type { JSX } from "preact";
import { parseOrRefuse } from "../../../lib/parse.js";
import { type Fault, faultInputSchema } from "../../../schemas/faults.js";
import { Columns, Panel, Submit } from "../../../ui/index.js";
import type { PageHandler } from "../../pages.js";
import { type ConsoleCall, useCall } from "../call.js";
import { ProductLink } from "../components/links.js";
import { Live } from "../components/live.js";
import { PagedTable } from "../components/paged-table.js";
import { Check, optionsOf, productOptions, Select, Text } from "../forms/fields.js";
import { ActionButton, Form } from "../forms/form.js";
import { inOwnOrder } from "../paging.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";

function effectOf({ status, drop, delayMs, webhook }: Fault): string {
  if (webhook) return delayMs === undefined ? webhook : `${webhook} by ${delayMs} ms`;
  const effects = [
    delayMs !== undefined && `wait ${delayMs} ms`,
    status && `answer ${status}`,
    drop && "drop the connection",
  ];
  return effects.filter(Boolean).join(", then ");
}

function Scope({ productLabel }: { productLabel: string }): JSX.Element {
  const { products } = useCall().world.catalog;
  return (
    <div class="fields">
      <Select name="productId" label={productLabel} options={productOptions(products, "Any product")} />
      <Text name="times" label="Times" hint="Empty: until it is deleted." />
    </div>
  );
}

function faultsView(call: ConsoleCall): View {
  const { faults, settings } = call.instance;
  return {
    title: "Faults",
    section: "Faults",
    lead: "Make API calls or webhook deliveries fail, to see what your code does then.",
    isLive: true,
    content: (
      <>
        <Live id="faults">
          <PagedTable
            label="Faults"
            path="/faults"
            slice={inOwnOrder(call, faults.list())}
            empty="No faults are set."
            columns={[
              { header: "On", cell: ({ path }) => (path ? <code>{path}</code> : "Webhooks") },
              { header: "Effect", cell: effectOf },
              {
                header: "Product",
                cell: ({ productId }) => (productId ? <ProductLink id={productId} /> : "Any"),
              },
              { header: "Times left", nowrap: true, cell: ({ times }) => times ?? "Until deleted" },
              {
                header: "Delete",
                nowrap: true,
                cell: ({ id }) => (
                  <ActionButton action={`/faults/${id}/delete`} variant="danger" label={`Delete fault ${id}`}>
                    Delete
                  </ActionButton>
                ),
              },
            ]}
          />
          {faults.list().length > 1 && (
            <ActionButton action="/faults/clear" variant="danger">
              Delete them all
            </ActionButton>
          )}
        </Live>
        <Columns>
          <Panel heading="Fail an API call">
            <Form action="/faults/api" initial={{ path: "/api/v1/age-gate/check", status: 500, times: 1 }}>
              <Select name="path" label="Method" options={optionsOf(settings.apiPaths)} />
              <div class="fields">
                <Text name="status" label="Status" hint="400 to 599, or empty." />
                <Text name="delayMs" label="Delay in milliseconds" />
              </div>
              <Check name="drop" label="Drop the connection, with no answer" />
              <Scope productLabel="Caller" />
              <Submit>Add the API fault</Submit>
            </Form>
          </Panel>
          <Panel heading="Disturb webhooks">
            <Form action="/faults/webhook" initial={{ times: 1 }}>
              <div class="fields">
                <Select
                  name="webhook"
                  label="Effect"
                  options={optionsOf(faultInputSchema.shape.webhook.unwrap().options)}
                />
                <Text name="delayMs" label="Delay in milliseconds" hint="Only for a delay." />
              </div>
              <Scope productLabel="Recipient" />
              <Submit>Add the webhook fault</Submit>
            </Form>
          </Panel>
        </Columns>
      </>
    ),
  };
}

function add(...fields: string[]): PageHandler {
  return action(faultsView, (call) => {
    const typed = call.form.pick(...fields, "delayMs", "productId", "times");
    call.instance.addFault(parseOrRefuse(faultInputSchema, typed, { fromText: true }));
    return call.goTo("/faults");
  });
}

export const show = page(faultsView);
export const addApiFault = add("path", "status", "drop");
export const addWebhookFault = add("webhook");
export const remove = action(faultsView, (call) => {
  call.instance.faults.delete(call.numberParam("id"));
  return call.goTo("/faults");
});
export const clear = action(faultsView, (call) => {
  call.instance.faults.clear();
  return call.goTo("/faults");
});
