import { invalidInput, quoted, Refusal } from "../lib/refusal.js";
import type { Product } from "../schemas/seed.js";

export const TARGET_HEADER = "Kid-Target-Product-Id";

/** The product that a key acts for. The order of the checks is part of the behaviour. */
export function resolveTarget(
  caller: Product,
  header: string,
  findProduct: (id: number) => Product | undefined,
): Product {
  if (!caller.accountSystem) {
    throw new Refusal(
      403,
      "UNAUTHORIZED",
      `${TARGET_HEADER}: only an Account System Product may send this header, and product ${caller.id} is not one`,
    );
  }
  // A header sent twice arrives joined by a comma, so it fails here too.
  if (!/^[1-9]\d*$/.test(header) || !Number.isSafeInteger(Number(header))) {
    throw invalidInput(
      `${TARGET_HEADER}: must be one positive integer in plain digits, not ${quoted(header)}`,
    );
  }
  const target = findProduct(Number(header));
  // One message for both cases, so that another organization's ids do not leak.
  if (target?.organizationId !== caller.organizationId) {
    throw invalidInput(`${TARGET_HEADER}: your organization has no such product`).because(
      target
        ? `Product ${header} is in organization ${target.organizationId}, and the key's product is in ${caller.organizationId}.`
        : `There is no product ${header}.`,
    );
  }
  if (target.accountSystem) {
    throw invalidInput(
      `${TARGET_HEADER}: product ${target.id} is an Account System Product, so it cannot be a target`,
    );
  }
  return target;
}
