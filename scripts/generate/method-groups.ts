import type { Method } from "../../src/routes/api/method.js";

interface MethodGroup {
  readonly name: string;
  readonly description: string;
  /** The first parts of its methods' paths. */
  readonly folders: readonly string[];
}

export const METHOD_GROUPS: readonly MethodGroup[] = [
  { name: "Age gate", description: "What a player's age allows.", folders: ["age-gate"] },
  {
    name: "Challenges",
    description: "Asking a parent for consent.",
    folders: ["challenge", "parental-consent"],
  },
  { name: "Sessions", description: "A player's permissions in one product.", folders: ["session"] },
  { name: "Age verification", description: "Asking for proof of an age.", folders: ["age-verification"] },
  { name: "Widgets", description: "Pages to embed in a frame.", folders: ["widget"] },
  { name: "Tokens", description: "Access tokens in place of the key.", folders: ["auth"] },
  { name: "Test mode", description: "k-ID's own shortcuts, for test keys.", folders: ["test"] },
];

export function groupOf({ path }: Method): MethodGroup {
  const group = METHOD_GROUPS.find(({ folders }) => folders.some((folder) => path.startsWith(`/${folder}/`)));
  if (!group) throw new Error(`${path} belongs to no group. Add its first part to METHOD_GROUPS.`);
  return group;
}
