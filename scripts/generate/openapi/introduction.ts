import { readFileSync } from "node:fs";
import { packageFile } from "../../../src/lib/package-files.js";
import { TARGET_HEADER } from "../../../src/rules/acting-product.js";
import { GRADE_TABLE } from "../evidence.js";
import { paragraphs } from "../markdown.js";
import { EXAMPLE_ACCOUNT_SYSTEM, EXAMPLE_GAME } from "./example-calls.js";

const { version }: { version: string } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));

export const INFO = {
  title: "kid-mock",
  version,
  description: paragraphs(
    "A stateful stand-in for k-ID's API. It is not made or endorsed by k-ID, and this is not k-ID's own document.",
    `**To try it** with the built-in seed, choose Authorize and enter the API key \`${EXAMPLE_GAME.key}\`. Start with \`/age-gate/check\`, and open the answer's \`url\` as the parent. To act as an Account System Product, enter \`${EXAMPLE_ACCOUNT_SYSTEM.key}\` and set \`${TARGET_HEADER}\` to \`${EXAMPLE_GAME.id}\`.`,
    "Each of k-ID's methods and events has a grade of evidence:",
    GRADE_TABLE,
  ),
};

export const SECURITY_SCHEMES = {
  apiKey: {
    type: "http",
    scheme: "bearer",
    description: `A product's API key, for k-ID's methods. The built-in seed has \`${EXAMPLE_GAME.key}\` (a game) and \`${EXAMPLE_ACCOUNT_SYSTEM.key}\` (an Account System Product).`,
  },
  adminToken: {
    type: "http",
    scheme: "bearer",
    description: "For the control API, when the mock has `--admin-token` or listens beyond loopback.",
  },
} as const;
