import type { JSX } from "preact";
import type { Product } from "../../../schemas/seed.js";
import { Button, Columns, LinkButton, Panel } from "../../../ui/index.js";
import { type ConsoleCall, useCall } from "../call.js";
import { Check, Checks, Lines, productOptions, Select, Text } from "../forms/fields.js";
import { Form, useForm } from "../forms/form.js";
import type { View } from "../view.js";
import { JurisdictionRows, NoticeRows, PermissionRows, PreferenceRows } from "./list-fields.js";
import { formValuesOf } from "./product-input.js";

export function productOf(call: ConsoleCall): Product {
  return call.world.catalog.product(call.numberParam("id"));
}

export function WebhookFields(): JSX.Element {
  const hasFallback = useCall().world.settings.webhookUrl !== undefined;
  return (
    <>
      <Text
        name="webhook.url"
        label="Webhook URL"
        hint={
          hasFallback ? "Empty: the one given by --webhook-url." : "Empty: events are captured, and not sent."
        }
      />
      <Text
        name="webhook.liveUrl"
        label="Live webhook URL"
        hint="For events of live mode. Empty: the same as above."
      />
      <Text name="webhook.secret" label="Webhook secret" hint="Signs each delivery. Empty: no signature." />
      <Check name="webhook.legacyEvents" label="Also send the deprecated AgeAssurance.Result" />
    </>
  );
}

function CompanionFields({ id }: { id: number | undefined }): JSX.Element {
  const { values } = useForm();
  const named = new Set([values.text("essentialProductId"), ...values.all("bundledProductIds")]);
  // Those that are named stay listed when the organization changes, so that they can be taken off.
  const others = useCall().world.catalog.products.filter(
    (other) =>
      other.id !== id &&
      (String(other.organizationId) === values.text("organizationId") || named.has(String(other.id))),
  );
  return (
    <Panel heading="Approved together">
      <Select
        name="essentialProductId"
        label="Essential product"
        hint="A parent must approve it with this one."
        options={productOptions(others, "None")}
      />
      <Checks
        name="bundledProductIds"
        label="Bundled products"
        hint={
          others.length > 0
            ? "Offered with this one; a parent may drop them."
            : "The organization has no other."
        }
        options={productOptions(others)}
      />
    </Panel>
  );
}

function ProductForm({ product }: { product?: Product }): JSX.Element {
  const call = useCall();
  const { organizations } = call.world.catalog.seed;
  const initial = product
    ? formValuesOf(product)
    : { organizationId: call.query("organization") ?? organizations[0]?.id };
  return (
    <Form action={product ? `/products/${product.id}/edit` : "/products/new"} initial={initial}>
      <Panel heading="Product">
        <div class="fields">
          <Text name="name" label="Name" />
          {!product && <Text name="id" label="Id" hint="Empty: the next free one." />}
          <Select
            name="organizationId"
            label="Organization"
            options={organizations.map(({ id, name }) => ({ value: String(id), label: `${name} (${id})` }))}
          />
          <Text name="minimumAge" label="Minimum age" />
          <Text name="branding.color" label="Colour" hint="Such as #3355ff." />
        </div>
        <Check
          name="accountSystem"
          label="Account System Product"
          hint="Its keys may act for the organization's other products, through Kid-Target-Product-Id."
        />
      </Panel>
      <PermissionRows />
      <Columns>
        <Panel heading="Webhook">
          <WebhookFields />
        </Panel>
        <CompanionFields id={product?.id} />
      </Columns>
      <NoticeRows />
      <PreferenceRows />
      <Panel heading="Age gate and pages">
        <Columns>
          <Text
            name="automaticAgeAssurance"
            label="Automatic age assurance in"
            hint="Jurisdictions where a claimed age must be proved, such as GB AU."
          />
          <Lines
            name="targetOrigins"
            label="Target origins"
            hint="Who may frame its pages, one a line. Empty: anyone."
          />
          <Check
            name="ageConflictDetection"
            label="Age conflict detection"
            hint="Refuse a claimed age that a platform signal contradicts."
          />
          <Check name="dataLite" label="Data-lite" hint="Reported as childLiteAccessEnabled on challenges." />
        </Columns>
      </Panel>
      <JurisdictionRows />
      <div class="actions save-bar">
        <Button>{product ? "Save the product" : "Create the product"}</Button>
        <LinkButton variant="secondary" href={call.href(product ? `/products/${product.id}` : "/products")}>
          Cancel
        </LinkButton>
      </div>
    </Form>
  );
}

export function newProductView(): View {
  return {
    title: "New product",
    section: "Products",
    lead: "Only the name is required.",
    content: <ProductForm />,
  };
}

export function editProductView(call: ConsoleCall): View {
  const product = productOf(call);
  return {
    title: `Edit ${product.name}`,
    section: "Products",
    lead: `Product ${product.id}`,
    content: <ProductForm product={product} />,
  };
}
