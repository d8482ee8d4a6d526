import type { JSX } from "preact";
import { createOrganization, deleteOrganization, patchOrganization } from "../../../flows/catalog/edits.js";
import type { Organization } from "../../../schemas/seed.js";
import { Actions, Button, LinkButton } from "../../../ui/index.js";
import { type ConsoleCall, useCall } from "../call.js";
import { Check, Text } from "../forms/fields.js";
import { ActionButton, Form } from "../forms/form.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";

function OrganizationForm({ organization }: { organization?: Omit<Organization, "products"> }): JSX.Element {
  return (
    <Form
      action={`/organizations/${organization?.id ?? "new"}`}
      initial={organization}
      class="panel stack narrow"
    >
      <div class="fields">
        <Text name="name" label="Name" />
        {!organization && <Text name="id" label="Id" hint="Empty: the next free one." />}
      </div>
      <Check
        name="targetHeaderOnReads"
        label="Take Kid-Target-Product-Id on reads too"
        hint="On /challenge/get, /challenge/get-status and /session/get. k-ID may not."
      />
      <Actions>
        <Button>{organization ? "Save the organization" : "Create the organization"}</Button>
        <LinkButton variant="secondary" href={useCall().href("/products")}>
          Cancel
        </LinkButton>
      </Actions>
    </Form>
  );
}

function newOrganizationView(): View {
  return {
    title: "New organization",
    section: "Products",
    lead: "An Account System Product acts only within its own.",
    content: <OrganizationForm />,
  };
}

function organizationView(call: ConsoleCall): View {
  const { products, ...organization } = call.world.catalog.organization(call.numberParam("id"));
  return {
    title: `Edit ${organization.name}`,
    section: "Products",
    lead: `Organization ${organization.id}`,
    actions: (
      <ActionButton
        action={`/organizations/${organization.id}/delete`}
        variant="danger"
        confirm={`Delete this organization, with its products (${products.length}) and all their data?`}
      >
        Delete the organization
      </ActionButton>
    ),
    content: <OrganizationForm organization={organization} />,
  };
}

const FIELDS = ["name", "targetHeaderOnReads"] as const;

export const showNew = page(newOrganizationView);
export const create = action(newOrganizationView, (call) => {
  const input = { ...call.form.pick(...FIELDS), id: call.form.text("id") || undefined };
  call.world.transact(() => createOrganization(call.world, input));
  return call.goTo("/products", "created");
});
export const show = page(organizationView);
export const save = action(organizationView, (call) => {
  call.world.transact(() => patchOrganization(call.world, call.numberParam("id"), call.form.pick(...FIELDS)));
  return call.goTo("/products", "saved");
});
export const remove = action(organizationView, (call) => {
  call.world.transact(() => deleteOrganization(call.world, call.numberParam("id")));
  return call.goTo("/products", "deleted");
});
