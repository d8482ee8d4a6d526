import type { JSX } from "preact";
import { declarationOf } from "../../../flows/browser/declarations.js";
import type { Product } from "../../../schemas/seed.js";
import { DefinitionList, Panel } from "../../../ui/index.js";
import { useCall } from "../call.js";
import { Copyable } from "../components/copyable.js";
import { ButtonLink } from "../components/links.js";

/** A product's publishable keys, and what an SDK has declared with one. */
export function BrowserPanel({ product: { id, publishableKeys = [] } }: { product: Product }): JSX.Element {
  const declared = declarationOf(useCall().world, id);
  const { permissions, iconUrl: icon } = declared ?? {};
  return (
    <Panel heading="Browser API" actions={<ButtonLink to={`/products/${id}/edit`}>Edit its keys</ButtonLink>}>
      {publishableKeys.length === 0 && <p class="muted">No publishable keys yet. k-ID's SDKs need one.</p>}
      {publishableKeys.map(({ key, origins, appIds }) => (
        <p>
          <Copyable text={key} what={key} />{" "}
          <span class="muted">
            for {origins.join(", ") || "pages on loopback"}, and for {appIds.join(", ") || "any app"}
          </span>
        </p>
      ))}
      {declared && (
        <DefinitionList
          items={[
            ["Declared for test mode", permissions && (permissions.join(", ") || "No permissions")],
            ["Support address", declared.supportEmail],
            ["Privacy policy", declared.privacyPolicyUrl],
            ["Terms of service", declared.termsOfServiceUrl],
            ["Icon", icon?.startsWith("data:") ? "An uploaded image" : icon],
          ]}
        />
      )}
    </Panel>
  );
}
