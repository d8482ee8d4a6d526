import type { ChallengeRow, EmailRow } from "../../../db/tables.js";
import type { Instance } from "../../../runtime/instance.js";
import type { CallRecord } from "../../../runtime/journal.js";
import { dataOf, eventsAbout, type Halves } from "../webhooks/events.js";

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

function succeeded(record: CallRecord, method: string): boolean {
  return record.status === 200 && record.path.endsWith(method);
}

/** Whether a call's answer shows that an event had gone out, which a frozen clock cannot. */
function hasSeen({ response = "" }: CallRecord, [event]: Halves): boolean {
  const wasDecided = /"status":"(PASS|FAIL)"|completed challenge/.test(response);
  return (
    wasDecided || (dataOf(event).status === "IN_PROGRESS" && response.includes('"status":"IN_PROGRESS"'))
  );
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

/**
 * The calls, mails and events of a challenge, in order. Each kind keeps an order of its own, and they share only
 * the mock's clock; where its times are equal, a cause comes before its effect.
 */
export function storyOf({ world, journal }: Instance, challenge: ChallengeRow): Step[] {
  const { id } = challenge;
  const calls = journal.calls
    .all()
    .filter((each) => [each.query, each.body, each.response].some((text) => text?.includes(id)));
  const emails = challenge.details.emailedTo
    ? world.store.emails.list({ where: { challengeId: id }, newestFirst: true, limit: MAILS_SHOWN }).reverse()
    : [];
  const events = eventsAbout(world, id);
  const steps: Step[] = [];

  /** Tells the mails up to a time, and the first events that pass a test, each mail before any later event. */
  function catchUp(isMailDue: (email: EmailRow) => boolean, isEventDue: (halves: Halves) => boolean): void {
    for (;;) {
      const email = emails[0] && isMailDue(emails[0]) ? emails[0] : undefined;
      const halves = events[0] && isEventDue(events[0]) ? events[0] : undefined;
      if (email && (!halves || email.createdAt <= halves[0].createdAt)) {
        steps.push({ kind: "mail", email });
        emails.shift();
      } else if (halves) {
        steps.push({ kind: "event", halves });
        events.shift();
      } else return;
    }
  }

  for (const record of calls) {
    const decides = succeeded(record, "/test/set-challenge-status");
    const mails = succeeded(record, "/challenge/send-email");
    // A call is timed at its answer, so what it caused can bear an earlier time than it does.
    const ownMail = mails ? emails.findLast((email) => email.createdAt <= record.at) : undefined;
    if (!hasCreated(record, challenge)) {
      catchUp(
        (email) => email !== ownMail && (decides || email.createdAt < record.at),
        (halves) =>
          decides
            ? dataOf(halves[0]).status === "IN_PROGRESS"
            : halves[0].createdAt < record.at || hasSeen(record, halves),
      );
    }
    addCall(steps, record);
    const [nextMail] = emails;
    catchUp(
      (email) => mails && email === nextMail && email.createdAt <= record.at,
      () => decides,
    );
  }
  catchUp(
    () => true,
    () => true,
  );

  return shortened(steps);
}
