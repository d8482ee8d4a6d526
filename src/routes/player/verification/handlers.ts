import type { ChallengeRow, VerificationRow } from "../../../db/tables.js";
import { verificationOfChallenge } from "../../../flows/verification/assurance.js";
import { hasLapsed, verificationUrl } from "../../../flows/verification/verifications.js";
import { isFinal } from "../../../schemas/challenge.js";
import { type Page, seeOther } from "../../../ui/index.js";
import { type PageCall, page } from "../../public/call.js";
import { expiredLink, type FollowedLink, followLink, invalidLink } from "../../public/links.js";
import { type LinkedFlowHandlers, linkedFlow } from "../linked-flow.js";
import type { Screen } from "../screen.js";
import { renderAssuranceEnding, renderVerificationEnding } from "./ending.js";
import { showSimulator } from "./simulator-page.js";
import { submitSimulator } from "./simulator-post.js";

function stageOf({ status }: VerificationRow | ChallengeRow): string {
  return isFinal(status) ? "finished" : "open";
}

function submit(screen: Screen, row: VerificationRow): Page {
  return isFinal(row.status) ? seeOther(screen.href()) : submitSimulator(screen, row);
}

function followVerification(call: PageCall): FollowedLink<VerificationRow> {
  const link = followLink(call, "verification", call.world.store.verifications);
  return { ...link, isExpired: link.isExpired || hasLapsed(call.world, link.row) };
}

function followShortUrl(call: PageCall): Page {
  const { world, request } = call;
  const row = world.store.verifications.find(call.param("id"));
  if (!row || row.challengeId !== null || call.query("pid") !== String(row.productId)) throw invalidLink();
  call.admit(row);
  if (hasLapsed(world, row)) throw expiredLink();
  return seeOther(verificationUrl(world, request.baseUrl, row));
}

export const shortUrl = { follow: page(followShortUrl) };

export const verify = linkedFlow<VerificationRow>("/verify", {
  follow: followVerification,
  stageOf: (_world, row) => stageOf(row),
  show: (screen, row) =>
    isFinal(row.status) ? renderVerificationEnding(screen, row) : showSimulator(screen, row),
  submit,
});

export function assurance(type: string, path: string): LinkedFlowHandlers {
  return linkedFlow<ChallengeRow>(path, {
    follow(call) {
      const link = followLink(call, "assurance", call.world.store.challenges);
      if (link.row.type !== type) throw invalidLink();
      return link;
    },
    stageOf: (_world, challenge) => stageOf(challenge),
    show(screen, challenge) {
      const row = verificationOfChallenge(screen.call.world, challenge);
      return isFinal(challenge.status)
        ? renderAssuranceEnding(screen, row, challenge)
        : showSimulator(screen, row);
    },
    submit: (screen, challenge) => submit(screen, verificationOfChallenge(screen.call.world, challenge)),
  });
}
