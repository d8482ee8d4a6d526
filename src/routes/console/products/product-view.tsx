import type { JSX } from "preact";
import type { ReceiverVerdict } from "../../../schemas/delivery.js";
import type { Product } from "../../../schemas/seed.js";
import {
  Actions,
  Alert,
  Button,
  brandOf,
  Columns,
  DefinitionList,
  Panel,
  ProductName,
} from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";
import { ButtonLink, ProductLink } from "../components/links.js";
import { ActionButton, Form } from "../forms/form.js";
import type { View } from "../view.js";
import { AccountSystemSwitch } from "./account-system-switch.js";
import { BrowserPanel } from "./browser-panel.js";
import { KeysPanel } from "./keys-panel.js";
import { productOf } from "./product-form.js";
import { WEBHOOK } from "./product-settings.js";

function Summary({ product }: { product: Product }): JSX.Element {
  const { essentialProductId, bundledProductIds, permissions } = product;
  const inWords = (words: readonly string[]): string => words.join(", ");
  return (
    <DefinitionList
      items={[
        ["Minimum age", product.minimumAge],
        [
          "Permissions",
          inWords(permissions.map(({ name, essential }) => (essential ? `${name} (essential)` : name))) ||
            "None",
        ],
        ["Essential product", essentialProductId && <ProductLink id={essentialProductId} />],
        [
          "Bundled products",
          bundledProductIds.length > 0 && (
            <span class="row">
              {bundledProductIds.map((id) => (
                <ProductLink id={id} />
              ))}
            </span>
          ),
        ],
        ["Notices", inWords(product.notices.map(({ title }) => title))],
        ["Preferences", inWords(product.preferences.map(({ name }) => name))],
        ["Automatic age assurance", inWords(product.automaticAgeAssurance)],
        ["Age conflict detection", product.ageConflictDetection && "On"],
        ["Data-lite", product.dataLite && "On"],
        ["Target origins", inWords(product.targetOrigins)],
        ["Overrides in", inWords(Object.keys(product.jurisdictions))],
      ]}
    />
  );
}

export function productView(call: ConsoleCall, verdict?: ReceiverVerdict): View {
  const product = productOf(call);
  const { id, name, organizationId, accountSystem } = product;
  const path = `/products/${id}`;
  return {
    title: name,
    section: "Products",
    heading: <ProductName brand={brandOf(product)} />,
    lead: `Product ${id} of ${call.world.catalog.organization(organizationId).name}`,
    actions: (
      <ActionButton
        action={`${path}/delete`}
        variant="danger"
        confirm={`Delete product ${id}, with its challenges, sessions and mail?`}
      >
        Delete the product
      </ActionButton>
    ),
    content: (
      <>
        {verdict && (
          <Alert
            tone={verdict.ok ? "success" : "error"}
            title={`The receiver ${verdict.ok ? "passed" : "failed"} the test`}
          >
            {verdict.message}
          </Alert>
        )}
        <Panel
          heading="Account System Product"
          actions={
            <>
              {accountSystem && (
                <ButtonLink to="/guide" query={{ account: id }}>
                  Act for a game
                </ButtonLink>
              )}
              <AccountSystemSwitch product={product} />
            </>
          }
        >
          <p class="muted">
            When on, its keys may act for the organization's other products through{" "}
            <code>Kid-Target-Product-Id</code>, and each event of what it began reaches both.
          </p>
        </Panel>
        <KeysPanel product={product} />
        <BrowserPanel product={product} />
        <Columns>
          <Panel heading="Webhook">
            <Form action={`${path}/webhook`} initial={{ webhook: WEBHOOK.show(product.webhook) }}>
              <WEBHOOK.Field name="webhook" path="webhook" />
              <Actions>
                <Button>Save the webhook</Button>
                <Button variant="secondary" name="test" value="true">
                  Save and test the receiver
                </Button>
                {product.webhook.liveUrl && (
                  <Button variant="secondary" name="test" value="live">
                    Save and test the live receiver
                  </Button>
                )}
              </Actions>
            </Form>
          </Panel>
          <Panel heading="Settings" actions={<ButtonLink to={`${path}/edit`}>Edit the product</ButtonLink>}>
            <Summary product={product} />
          </Panel>
        </Columns>
      </>
    ),
  };
}
