import type { Mode } from "../../schemas/primitives.js";
import type { Product } from "../../schemas/seed.js";

/** Where a product's webhooks go, and what signs them. */
export interface Endpoint {
  readonly url: string | null;
  readonly secret: string | null;
}

export function endpointOf(
  { webhook }: Pick<Product, "webhook">,
  mode: Mode,
  defaults: { readonly webhookUrl?: string | undefined },
): Endpoint {
  const own = mode === "live" ? (webhook.liveUrl ?? webhook.url) : webhook.url;
  return { url: own ?? defaults.webhookUrl ?? null, secret: webhook.secret ?? null };
}
