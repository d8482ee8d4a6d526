import fc from "fast-check";
import { mostly } from "./inputs.js";

export const LOOT_BOXES = "loot-boxes-paid-cosmetic-only";
export const keyOf = ({ id }, mode) => `kgs_${mode}_${id}`;

/** Who may refer to whom is fixed, so that every catalog is a valid seed. Nobody refers to 2, 5 or 7. */
const ROLES = [
  { id: 1, organizationId: 1, accountSystem: true },
  { id: 2, organizationId: 1, accountSystem: true },
  { id: 3, organizationId: 1, mayNeed: 1, mayBundle: [4] },
  { id: 4, organizationId: 1, mayNeed: 1, mayBundle: [3] },
  { id: 5, organizationId: 1, mayNeed: 1, mayBundle: [3, 4] },
  { id: 6, organizationId: 2, accountSystem: true },
  { id: 7, organizationId: 2, mayNeed: 6 },
];
export const DELETABLE_IDS = [5, 2, 7];

/** The games of the first organization come up most, so that one child meets several of them. */
export const anyProductId = fc.constantFrom(3, 4, 5, 3, 4, 5, 7, 1, 1, 2);

const permissions = fc.tuple(
  fc.record({ name: fc.constant("voice-chat"), essential: mostly(false, true) }),
  fc.record({
    name: fc.constant("forums"),
    essential: mostly(false, true),
    thresholdAge: mostly(16, 18),
    minimumAge: mostly(undefined, 11),
  }),
  fc.constant({ name: "public-profile", thresholdAge: 18 }),
  fc.constant({ name: "direct-marketing" }),
  fc.constant({ name: LOOT_BOXES }),
);

/** The settings that may also change while something is open. */
export const anyRules = {
  minimumAge: mostly(0, 8, 13, 13),
  permissions,
  automaticAgeAssurance: fc.constantFrom([], ["GB"], ["GB"], ["GB", "DE", "BR"]),
};

function productIn({ mayNeed, mayBundle = [], ...role }) {
  return fc
    .record({
      ...anyRules,
      jurisdictions: mostly({}, { DE: { minimumAge: 15 } }),
      essentialProductId: fc.constantFrom(undefined, mayNeed),
      bundledProductIds: fc.subarray(mayBundle),
    })
    .map((settings) => ({ ...role, ...settings }));
}

export const anyCatalog = fc.tuple(...ROLES.map(productIn));

/** A product as the control API takes it. */
export function settingsOf({ essential: _, webhookUrl, ...product }) {
  return {
    ...product,
    name: `Product ${product.id}`,
    apiKeys: [keyOf(product, "test"), keyOf(product, "live")],
    publishableKeys: [`kgp_test_${product.id}`, `kgp_live_${product.id}`],
    notices: [{ title: "Account data" }],
    webhook: { url: webhookUrl },
  };
}

export function seedOf(products) {
  const organizations = [1, 2].map((id) => ({
    id,
    name: `Organization ${id}`,
    targetHeaderOnReads: true,
    products: products
      .filter(({ organizationId }) => organizationId === id)
      .map(({ organizationId: _, ...product }) => settingsOf(product)),
  }));
  return { organizations };
}
