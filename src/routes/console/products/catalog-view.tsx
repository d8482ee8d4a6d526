import type { JSX } from "preact";
import { endpointOf } from "../../../rules/webhooks/endpoints.js";
import type { Organization, Product } from "../../../schemas/seed.js";
import { Panel, Submit, Table } from "../../../ui/index.js";
import { type ConsoleCall, useCall } from "../call.js";
import { Copyable } from "../components/copyable.js";
import { ButtonLink, ProductLink } from "../components/links.js";
import { Live } from "../components/live.js";
import { Pager } from "../components/paged-table.js";
import { Form } from "../forms/form.js";
import { inOwnOrder } from "../paging.js";
import type { View } from "../view.js";
import { AccountSystemSwitch } from "./account-system-switch.js";
import { SEED_SETTINGS } from "./product-settings.js";

function FirstKey({ product: { id, apiKeys } }: { product: Product }): JSX.Element {
  const [first] = apiKeys;
  if (!first) return <span class="muted">None</span>;
  return (
    <>
      <Copyable text={first.key} what={`the first key of product ${id}`} />{" "}
      {apiKeys.length > 1 && <span class="muted">+{apiKeys.length - 1}</span>}
    </>
  );
}

function OrganizationPanel(props: { organization: Organization; products: readonly Product[] }): JSX.Element {
  const { world } = useCall();
  const { id, name } = props.organization;
  return (
    <Panel
      heading={
        <>
          <bdi>{name}</bdi> <span class="muted small">organization {id}</span>
        </>
      }
      actions={
        <>
          <ButtonLink to={`/organizations/${id}`}>Edit</ButtonLink>
          <ButtonLink to="/products/new" query={{ organization: id }}>
            New product
          </ButtonLink>
        </>
      }
    >
      <Table
        label={`Products of organization ${id}`}
        rows={props.products}
        empty="No products yet."
        columns={[
          { header: "Product", cell: (product) => <ProductLink id={product.id} /> },
          { header: "Id", nowrap: true, cell: (product) => <code>{product.id}</code> },
          {
            header: "Account System",
            nowrap: true,
            cell: (product) => <AccountSystemSwitch product={product} />,
          },
          { header: "Keys", cell: (product) => <FirstKey product={product} /> },
          {
            header: "Webhook URL",
            cell: (product) =>
              endpointOf(product, "test", world.settings).url ?? (
                <span class="muted">None: events are captured</span>
              ),
          },
        ]}
      />
    </Panel>
  );
}

export function catalogView(call: ConsoleCall): View {
  const { catalog } = call.world;
  // An organization without products still takes a place on a page.
  const entries = catalog.seed.organizations.flatMap((organization) =>
    (organization.products.length > 0 ? organization.products : [undefined]).map((product) => ({
      organization,
      productId: product?.id,
    })),
  );
  const slice = inOwnOrder(call, entries);
  const productsOf = (organization: Organization): Product[] =>
    slice.rows.flatMap((row) =>
      row.organization === organization && row.productId ? catalog.product(row.productId) : [],
    );
  return {
    title: "Products",
    section: "Products",
    lead: "What k-ID's studio would hold. A change applies to the next request.",
    isLive: true,
    actions: (
      <>
        <ButtonLink to="/seed.yaml">Download as a seed file</ButtonLink>
        <ButtonLink to="/organizations/new" primary>
          New organization
        </ButtonLink>
      </>
    ),
    content: (
      <>
        <Live id="catalog">
          {entries.length === 0 && <div class="table-empty">No organizations yet.</div>}
          {[...new Set(slice.rows.map((row) => row.organization))].map((organization) => (
            <OrganizationPanel organization={organization} products={productsOf(organization)} />
          ))}
          <Pager label="Products" path="/products" slice={slice} />
        </Live>
        <Panel heading="For every product">
          <Form action="/settings" initial={SEED_SETTINGS.show(catalog.seed)}>
            <SEED_SETTINGS.Field name="" path="" />
            <Submit variant="secondary">Save</Submit>
          </Form>
        </Panel>
      </>
    ),
  };
}
