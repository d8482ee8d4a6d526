import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { packageFile } from "../../src/lib/package-files.js";
import { checkSeed } from "../../src/seed/check.js";

const read = (name) => readFileSync(packageFile("seeds", name), "utf8");
const editorAccepts = new Ajv({ strict: true }).compile(JSON.parse(read("seed.schema.json")));
const builtIn = parse(read("default.yaml"));

function withProduct(fields) {
  const products = [
    { id: 1, name: "Game", ...fields },
    { id: 2, name: "Account" },
    { id: 3, name: "Extra" },
  ];
  return { organizations: [{ id: 1, name: "Studio", products }] };
}

const EVERY_FIELD = {
  accountSystem: false,
  apiKeys: ["kgs_test_a", { key: "b" }, { key: "c", name: "CI", mode: "live" }],
  webhook: { url: "http://localhost/hooks", secret: "secret", legacyEvents: true },
  minimumAge: 5,
  permissions: ["voice-chat", { name: "forums", minimumAge: 10, thresholdAge: 16, defaultOffUnder: 18 }],
  notices: [{ title: "Données", text: "We keep scores." }],
  branding: { color: "#35f" },
  preferences: [
    { name: "hours", type: "numerical", question: "Hours", min: 1, max: 8, default: 2 },
    { name: "chat", type: "selection", options: ["friends", "all"], default: "friends" },
  ],
  essentialProductId: 2,
  bundledProductIds: [3],
  dataLite: true,
  automaticAgeAssurance: ["GB", "US-CA", "XK", "FR-75C"],
  ageConflictDetection: true,
  targetOrigins: ["https://*.game.example"],
  jurisdictions: { NO: { digitalConsentAge: 15, bannedPermissions: ["voice-chat"], shouldDisplay: false } },
};

test.each([
  ["the built-in seed", true, builtIn],
  ["the built-in seed as it is written back", true, JSON.parse(JSON.stringify(checkSeed(builtIn).value))],
  ["an empty seed", true, {}],
  ["a pointer to the schema", true, { $schema: "./seed.schema.json" }],
  ["only ids and names", true, withProduct({})],
  ["every field", true, withProduct(EVERY_FIELD)],
  ["a misspelt key", false, withProduct({ permisions: [] })],
  ["a product with no name", false, { organizations: [{ id: 1, name: "Studio", products: [{ id: 1 }] }] }],
  ["an id of zero", false, withProduct({ id: 0 })],
  ["an impossible age", false, withProduct({ minimumAge: 151 })],
  ["a key with a space", false, withProduct({ apiKeys: ["my key"] })],
  ["a colour by name", false, withProduct({ branding: { color: "blue" } })],
  ["a webhook URL with no scheme", false, withProduct({ webhook: { url: "localhost/hooks" } })],
  ["UK in a list", false, withProduct({ automaticAgeAssurance: ["UK"] })],
  ["UK as a key", false, withProduct({ jurisdictions: { UK: {} } })],
  ["a selection with no options", false, withProduct({ preferences: [{ name: "chat", type: "selection" }] })],
])("an editor and the loader agree on %s", (_name, isGood, seed) => {
  expect({ editor: editorAccepts(seed), loader: checkSeed(seed).ok }).toEqual({
    editor: isGood,
    loader: isGood,
  });
});
