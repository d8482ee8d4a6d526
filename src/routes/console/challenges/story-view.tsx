import type { JSX } from "preact";
import type { ChallengeRow } from "../../../db/tables.js";
import { isAgeAssurance } from "../../../rules/challenge-types.js";
import { isFinal } from "../../../schemas/challenge.js";
import { Badge } from "../../../ui/index.js";
import { Answer, Caller, CallLink, Warnings } from "../activity/call-parts.js";
import { useCall } from "../call.js";
import { Link } from "../components/links.js";
import { Time } from "../components/time.js";
import { EventCard } from "../webhooks/event-card.js";
import { hasCreated, type Step, storyOf } from "./story.js";

function StepContent({ step }: { step: Step }): JSX.Element {
  if (step.kind === "event") return <EventCard halves={step.halves} />;
  if (step.kind === "gap") {
    return (
      <div class="step-line muted">
        <span>
          {step.steps} more calls are only in the <Link to="/">activity</Link>.
        </span>
      </div>
    );
  }
  if (step.kind === "mail") {
    const { id, to, subject, createdAt } = step.email;
    return (
      <div class="step-line">
        <span>
          Mail to {to}: <Link to={`/inbox/${id}`}>{subject}</Link>
        </span>
        <Time at={createdAt} />
      </div>
    );
  }
  const { record, times } = step;
  return (
    <>
      <div class="step-line">
        <CallLink record={record} />
        <Caller record={record} />
        <Answer record={record} />
        {times > 1 && <Badge>{times} times</Badge>}
        <Time at={record.at} />
      </div>
      <Warnings record={record} />
    </>
  );
}

export function Story({ challenge }: { challenge: ChallengeRow }): JSX.Element {
  const steps = storyOf(useCall().instance, challenge);
  const [first] = steps;
  return (
    <ol class="story" aria-label="What happened, in order">
      {!(first?.kind === "call" && hasCreated(first.record, challenge)) && (
        <li>
          <div class="step-line">
            The challenge was created.
            <Time at={challenge.createdAt} />
          </div>
        </li>
      )}
      {steps.map((step) => (
        <li>
          <StepContent step={step} />
        </li>
      ))}
      {!isFinal(challenge.status) && (
        <li>
          <div class="step-line muted">
            Waiting for the {isAgeAssurance(challenge.type) ? "player" : "parent"}.
          </div>
        </li>
      )}
    </ol>
  );
}
