import type { ChallengeRow } from "../../../db/tables.js";
import {
  failChallenge,
  presentChallenge,
  refuseIfClosed,
  renewCode,
} from "../../../flows/challenges/challenges.js";
import { approveChallenge } from "../../../flows/challenges/decisions.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { isAgeAssurance } from "../../../rules/challenge-types.js";
import { approvalSchema } from "../../../schemas/control.js";
import { seeOther } from "../../../ui/index.js";
import type { PageHandler } from "../../pages.js";
import type { ConsoleCall } from "../call.js";
import { action, page } from "../render-view.js";
import { challengeListView, challengeOf, challengeView } from "./views.js";

function change(flow: (call: ConsoleCall, challenge: ChallengeRow) => void): PageHandler {
  return action(challengeView, (call) => {
    const challenge = challengeOf(call);
    call.world.transact(() => flow(call, challenge));
    return call.goTo(`/challenges/${challenge.id}`);
  });
}

export const list = page(challengeListView);
export const show = page(challengeView);
// An age-assurance link lives for minutes, so it is made when it is followed.
export const link = page((call) => {
  const challenge = challengeOf(call);
  if (!isAgeAssurance(challenge.type)) return call.goTo(`/challenges/${challenge.id}`);
  refuseIfClosed(call.world, challenge, "open");
  return seeOther(presentChallenge(call.world, call.request.baseUrl, challenge).url);
});
export const approve = change(({ world, form }, challenge) =>
  approveChallenge(
    world,
    challenge,
    parseOrRefuse(approvalSchema, form.pick("approverEmail", "dateOfBirth")),
  ),
);
export const deny = change(({ world }, challenge) => failChallenge(world, challenge));
export const renew = change(({ world }, challenge) => renewCode(world, challenge));
