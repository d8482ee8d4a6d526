import { gateAt, minimumAgeOf } from "../rules/access.js";
import { TARGET_HEADER } from "../rules/acting-product.js";
import type { Product } from "../schemas/seed.js";
import type { RunningServer } from "../server.js";
import { shellWord } from "./terminal.js";

const JURISDICTION = "US-CA";
const CHILD_AGE = 10;

interface FirstCall {
  readonly purpose: string;
  readonly command: string;
}

interface Parties {
  readonly caller: Product;
  readonly subject: Product;
}

/** An Account System Product acting for a game if the seed allows it, or else any product with a key. */
function partiesAmong(products: readonly Product[]): Parties | undefined {
  const callers = products.filter(({ apiKeys }) => apiKeys.length > 0);
  for (const caller of callers.filter(({ accountSystem }) => accountSystem)) {
    const subject = products.find(
      ({ accountSystem, organizationId }) => !accountSystem && organizationId === caller.organizationId,
    );
    if (subject) return { caller, subject };
  }
  const [caller] = callers;
  return caller && { caller, subject: caller };
}

/** A child's age, raised until the product and its essential product admit it. */
function admittedAge(subject: Product, products: readonly Product[]): number {
  const gate = gateAt(subject, JURISDICTION, (id) => products.find((each) => each.id === id));
  return Math.max(CHILD_AGE, minimumAgeOf(gate));
}

function curl(url: string, ...rest: string[]): string {
  // The peer is this very server, whose certificate is likely self-signed or made out to a public name.
  const trust = url.startsWith("https:") ? ["--insecure"] : [];
  return ["curl", ...trust, url, ...rest].map(shellWord).join(" ");
}

/** A call that succeeds as pasted, whatever the seed holds. */
export function firstCallOf({ url, apiUrl, products }: RunningServer): FirstCall {
  const parties = partiesAmong(products);
  if (!parties) {
    return {
      purpose: "No product has a key yet. See that the mock is up",
      command: curl(`${url}/_mock/health`),
    };
  }
  const { caller, subject } = parties;
  const apiKey = caller.apiKeys.find(({ mode }) => mode === "test") ?? caller.apiKeys[0];
  const headers = [
    `Authorization: Bearer ${apiKey?.key}`,
    ...(subject === caller ? [] : [`${TARGET_HEADER}: ${subject.id}`]),
    "Content-Type: application/json",
  ];
  const body = JSON.stringify({ jurisdiction: JURISDICTION, age: admittedAge(subject, products) });
  return {
    purpose: `Check a player's age as ${caller.id}${subject === caller ? "" : ` for ${subject.id}`}`,
    command: curl(`${apiUrl}/age-gate/check`, ...headers.flatMap((header) => ["-H", header]), "-d", body),
  };
}
