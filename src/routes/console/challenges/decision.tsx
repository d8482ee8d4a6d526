import type { JSX } from "preact";
import type { ChallengeRow } from "../../../db/tables.js";
import { hasExpiredCode, presentChallenge } from "../../../flows/challenges/challenges.js";
import { lastApproverOf } from "../../../flows/challenges/mail.js";
import { isAgeAssurance } from "../../../rules/challenge-types.js";
import { Actions, Button, Panel } from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import { useCall } from "../call.js";
import { Copyable } from "../components/copyable.js";
import { OutsideLink } from "../components/links.js";
import { Text } from "../forms/fields.js";
import { ActionButton, DecisionButtons, Form } from "../forms/form.js";
import { EXAMPLE_PARENT } from "../guide/plan.js";

/** A parent always gives an address, and the family page needs one to find the child. */
function likelyApprover(world: World, challenge: ChallengeRow): Record<string, string> {
  if (isAgeAssurance(challenge.type)) return {};
  return { approverEmail: challenge.details.emailedTo ?? lastApproverOf(world, challenge) ?? EXAMPLE_PARENT };
}

/** Looking at a challenge changes nothing, so an expired code is replaced only on request. */
function PageLink({ challenge }: { challenge: ChallengeRow }): JSX.Element {
  const call = useCall();
  const path = `/challenges/${challenge.id}`;
  if (hasExpiredCode(call.world, challenge)) {
    return <ActionButton action={`${path}/renew`}>Renew the expired link</ActionButton>;
  }
  return isAgeAssurance(challenge.type) ? (
    <OutsideLink href={call.href(`${path}/link`)}>Player's link</OutsideLink>
  ) : (
    <OutsideLink href={presentChallenge(call.world, call.request.baseUrl, challenge).url}>
      Parent's link
    </OutsideLink>
  );
}

export function ChallengeButtons({ challenge }: { challenge: ChallengeRow }): JSX.Element {
  return (
    <DecisionButtons list="/challenges" id={challenge.id} fields={likelyApprover(useCall().world, challenge)}>
      <PageLink challenge={challenge} />
    </DecisionButtons>
  );
}

function CodeAndLink({ challenge }: { challenge: ChallengeRow }): JSX.Element {
  const code = !hasExpiredCode(useCall().world, challenge) && challenge.otp;
  return (
    <>
      {code && <span class="muted">Code</span>}
      {code && <Copyable text={code} what="the code" />}
      <PageLink challenge={challenge} />
    </>
  );
}

export function DecisionPanel({ challenge }: { challenge: ChallengeRow }): JSX.Element {
  const call = useCall();
  const isForPlayer = isAgeAssurance(challenge.type);
  return (
    <Panel
      heading={`Decide as the ${isForPlayer ? "player" : "parent"}`}
      actions={<CodeAndLink challenge={challenge} />}
    >
      <Form action={`/challenges/${challenge.id}/approve`} initial={likelyApprover(call.world, challenge)}>
        <div class="fields">
          {!isForPlayer && (
            <Text
              name="approverEmail"
              label="Parent's email"
              hint="Approve grants all that is offered. To choose, open the parent's link."
            />
          )}
          {challenge.dateOfBirth !== null && (
            <Text
              name="dateOfBirth"
              label={isForPlayer ? "Verified birth date" : "Corrected birth date"}
              placeholder="YYYY-MM-DD"
              hint="Leave it empty to confirm the claimed one."
            />
          )}
        </div>
        <Actions>
          <Button>Approve</Button>
          <Button variant="danger" formaction={call.href(`/challenges/${challenge.id}/deny`)}>
            Deny
          </Button>
        </Actions>
      </Form>
    </Panel>
  );
}
