import { assumptionsPage } from "./assumptions-page.js";
import { fidelityPage } from "./fidelity-page.js";
import { jurisdictionsPage } from "./jurisdictions-page.js";
import { lockfileWithoutGyp } from "./lockfile.js";
import { openApiDocument } from "./openapi/document.js";
import { seedJsonSchema } from "./seed-schema.js";

function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Every committed file that is made from the source, by its path in the package. */
export const GENERATED_FILES: Readonly<Record<string, () => string | Promise<string>>> = {
  "openapi/openapi.json": async () => jsonText(await openApiDocument()),
  "seeds/seed.schema.json": () => jsonText(seedJsonSchema()),
  "docs/assumptions.md": assumptionsPage,
  "docs/fidelity.md": () => fidelityPage(),
  "docs/jurisdictions.md": jurisdictionsPage,
  "package-lock.json": () => jsonText(lockfileWithoutGyp()),
};
