import type * as Yaml from "yaml";
import { loadOnDemand } from "../../../lib/package-files.js";
import type { Seed } from "../../../schemas/seed.js";
import type { Page } from "../../../ui/index.js";

export function seedDownload(seed: Seed): Page {
  // Text is quoted as in JSON, so that no name can be read back as a number, a boolean or another text.
  const yaml = loadOnDemand<typeof Yaml>("yaml").stringify(seed, {
    defaultKeyType: "PLAIN",
    defaultStringType: "QUOTE_DOUBLE",
    doubleQuotedAsJSON: true,
    aliasDuplicateObjects: false,
  });
  return {
    status: 200,
    headers: {
      "content-type": "application/yaml; charset=utf-8",
      "content-disposition": 'attachment; filename="kid-mock.yaml"',
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
    },
    body: `# Load it with: kid-mock --seed kid-mock.yaml\n${yaml}`,
  };
}
