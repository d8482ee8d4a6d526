import { API_PREFIX, type Method } from "../../src/routes/api/method.js";
import { METHODS } from "../../src/routes/api/method-table.js";
import { BROWSER_PREFIX } from "../../src/routes/browser/method.js";
import { BROWSER_METHODS } from "../../src/routes/browser/method-table.js";
import { TARGET_HEADER } from "../../src/rules/acting-product.js";
import { EVENT_TYPES } from "../../src/schemas/events.js";
import { DOCUMENTED_METHODS } from "./documented-methods.js";
import { EVENT_NOTES, isPairable } from "./event-notes.js";
import { GRADE_TABLE } from "./evidence.js";
import { codeList, GENERATED_NOTE, paragraphs, table } from "./markdown.js";

type Described = Omit<Method, "handle">;

function nameOf({ verb, path }: Described): string {
  return `${verb} ${path}`;
}

function notesOn(method: Described): string {
  const notes = [
    method.targetHeader === "always" && `Takes \`${TARGET_HEADER}\`.`,
    method.deprecated && "Deprecated by k-ID.",
    method.undocumented && "Only clients show it.",
    method.pathAlias && `Also served at \`${method.pathAlias}\`, with a warning.`,
  ];
  return notes.filter(Boolean).join(" ");
}

function coverage(methods: readonly Method[]): string {
  const served = methods.map(nameOf);
  const missing = DOCUMENTED_METHODS.filter((name) => !served.includes(name));
  const extra = served.filter((name) => !DOCUMENTED_METHODS.includes(name));
  const total = DOCUMENTED_METHODS.length;
  return paragraphs(
    `The mock serves **${total - missing.length} of ${total}** methods in k-ID's API reference (July 2026), plus ${extra.length} that only
clients show: ${codeList(extra)}. It sends ${EVENT_TYPES.length} types of webhook event.`,
    missing.length > 0 && `Not served: ${codeList(missing)}.`,
  );
}

function methodTable(methods: readonly Described[]): string {
  return table(
    ["Method", "Support", "Request", "Response", "Notes"],
    methods.map((method) => [
      `\`${nameOf(method)}\``,
      "served",
      method.evidence.request,
      method.evidence.response,
      notesOn(method),
    ]),
  );
}

function eventTable(): string {
  return table(
    ["Event", "Support", "Payload", "Trigger", "Sent when"],
    EVENT_TYPES.map((type) => {
      const { evidence, summary, deprecated } = EVENT_NOTES[type];
      const when = `${summary}.${deprecated ? " Deprecated by k-ID." : ""}`;
      return [
        `\`${type}\``,
        isPairable(type) ? "sent, paired" : "sent",
        evidence.payload,
        evidence.trigger,
        when,
      ];
    }),
  );
}

export function fidelityPage(methods: readonly Method[] = METHODS): string {
  return `${paragraphs(
    GENERATED_NOTE,
    "# Fidelity",
    coverage(methods),
    `k-ID publishes no OpenAPI file, and the mock has not been run against k-ID itself. So each shape has a grade
that says how we know it. A documented method can still have guessed details: [assumptions](assumptions.md) lists
each guess and each known difference.`,
    GRADE_TABLE,
    "## Methods",
    `Paths are below \`${API_PREFIX}\`. A served method checks its input and works on the mock's stored state; none gives a
canned answer. The fields are in the [OpenAPI document](openapi.md).`,
    ...[...new Set(methods.map(({ tags }) => tags?.[0]))].flatMap((group) => [
      `### ${group}`,
      methodTable(methods.filter(({ tags }) => tags?.[0] === group)),
    ]),
    "## Browser API",
    `Paths are below \`${BROWSER_PREFIX}\`. k-ID's docs do not list these ${BROWSER_METHODS.length} methods; [its SDKs call them](browser-api.md).`,
    methodTable(BROWSER_METHODS),
    "## Webhook events",
    `A paired event goes to both products when an [Account System Product](account-system.md) began its challenge or
session. [Webhooks](webhooks.md) covers signatures and retries. The events that pages post to their parent frame
are under [widgets](widgets.md) and [verification](verification.md).`,
    eventTable(),
  )}\n`;
}
