import type { JSX } from "preact";
import type { Product } from "../../../schemas/seed.js";
import { Button, LinkButton } from "../../../ui/index.js";
import { type ConsoleCall, useCall } from "../call.js";
import { Form } from "../forms/form.js";
import type { View } from "../view.js";
import { PRODUCT } from "./product-settings.js";

export function productOf(call: ConsoleCall): Product {
  return call.world.catalog.product(call.numberParam("id"));
}

function ProductForm({ product }: { product?: Product }): JSX.Element {
  const call = useCall();
  const { organizations } = call.world.catalog.seed;
  const initial = product
    ? PRODUCT.show(product)
    : { organizationId: call.query("organization") ?? organizations[0]?.id };
  return (
    <Form action={product ? `/products/${product.id}/edit` : "/products/new"} initial={initial}>
      <PRODUCT.Field name="" path="" />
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
