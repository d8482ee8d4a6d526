import type { ChallengeRow } from "../../../db/tables.js";
import {
  failChallenge,
  presentChallenge,
  refuseIfFinished,
  renewCode,
} from "../../../flows/challenges/challenges.js";
import { approveChallenge } from "../../../flows/challenges/decisions.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { isAgeAssurance } from "../../../schemas/challenge.js";
import { approvalSchema } from "../../../schemas/control.js";
import { seeOther } from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";
import { action, type ConsoleRoute, page } from "../route.js";
import { challengeListView, challengeOf, challengeView } from "./views.js";

function change(name: string, flow: (call: ConsoleCall, challenge: ChallengeRow) => void): ConsoleRoute {
  return action(`/challenges/:id/${name}`, challengeView, (call) => {
    const challenge = challengeOf(call);
    call.world.transact(() => flow(call, challenge));
    return call.goTo(`/challenges/${challenge.id}`);
  });
}

export const challengeRoutes: readonly ConsoleRoute[] = [
  page("/challenges", challengeListView),
  page("/challenges/:id", challengeView),
  // An age-assurance link lives for minutes, so it is made when it is followed.
  page("/challenges/:id/link", (call) => {
    const challenge = challengeOf(call);
    if (!isAgeAssurance(challenge.type)) return call.goTo(`/challenges/${challenge.id}`);
    refuseIfFinished(challenge, "open");
    return seeOther(presentChallenge(call.world, call.visit.baseUrl, challenge).url);
  }),
  change("approve", ({ world, form }, challenge) =>
    approveChallenge(
      world,
      challenge,
      parseOrRefuse(approvalSchema, form.pick("approverEmail", "dateOfBirth")),
    ),
  ),
  change("deny", ({ world }, challenge) => failChallenge(world, challenge)),
  change("renew", ({ world }, challenge) => renewCode(world, challenge)),
];
