import type { ChallengeRow, EmailRow } from "../../../db/tables.js";
import type { Instance } from "../../../runtime/instance.js";
import type { CallRecord } from "../../../runtime/journal.js";
import { eventsAbout, type Halves } from "../webhooks/events.js";

export type Step =
  | { readonly kind: "call"; readonly record: CallRecord; readonly times: number }
  | { readonly kind: "gap"; readonly steps: number }
  | { readonly kind: "mail"; readonly email: EmailRow }
  | { readonly kind: "event"; readonly halves: Halves };

const CALLS_SHOWN = 50;
const MAILS_SHOWN = 25;

/** The call that made a challenge is the only one to have its id in the answer alone. */
export function hasCreated({ query, body }: CallRecord, challenge: ChallengeRow): boolean {
  return !query?.includes(challenge.id) && !body?.includes(challenge.id);
}

/** Polls that got the same answer are one step. */
function addCall(steps: Step[], record: CallRecord): void {
  const last = steps.at(-1);
  const fields = ["path", "productId", "targetProductId", "body", "status", "response"] as const;
  if (last?.kind === "call" && fields.every((field) => last.record[field] === record[field])) {
    steps[steps.length - 1] = { kind: "call", record, times: last.times + 1 };
  } else steps.push({ kind: "call", record, times: 1 });
}

/** Keeps the first call and the newest, and says how many are left out between. */
function shortened(steps: readonly Step[]): Step[] {
  const hidden = steps.filter((step) => step.kind === "call").slice(1, -CALLS_SHOWN);
  const isHidden = new Set<Step>(hidden);
  return steps.flatMap((step): Step[] => {
    if (step === hidden[0]) return [{ kind: "gap", steps: hidden.length }];
    return isHidden.has(step) ? [] : [step];
  });
}

function sequenceOf(step: Exclude<Step, { kind: "gap" }>): number {
  return (step.kind === "call" ? step.record : step.kind === "mail" ? step.email : step.halves[0]).sequence;
}

/** The calls, mails and events of a challenge, in order. */
export function storyOf({ world, journal }: Instance, challenge: ChallengeRow): Step[] {
  const { id } = challenge;
  const calls = journal.calls
    .all()
    .filter((each) => [each.query, each.body, each.response].some((text) => text?.includes(id)));
  const emails = challenge.details.emailedTo
    ? world.store.emails.list({ where: { challengeId: id }, newestFirst: true, limit: MAILS_SHOWN })
    : [];
  const ordered = [
    ...calls.map((record) => ({ kind: "call", record, times: 1 }) as const),
    ...emails.map((email) => ({ kind: "mail", email }) as const),
    ...eventsAbout(world, id).map((halves) => ({ kind: "event", halves }) as const),
  ].sort((first, second) => sequenceOf(first) - sequenceOf(second));
  const steps: Step[] = [];
  for (const step of ordered) {
    if (step.kind === "call") addCall(steps, step.record);
    else steps.push(step);
  }
  return shortened(steps);
}
