import { setChallengeStatus } from "../../../flows/challenges/decisions.js";
import { dictateResult, ownVerification } from "../../../flows/verification/verifications.js";
import { setChallengeStatusRequestSchema } from "../../../schemas/api/challenges.js";
import { setVerificationStatusRequestSchema } from "../../../schemas/api/verifications.js";
import { emptySchema } from "../../../schemas/primitives.js";
import { defineMethod, liveId, type Method } from "../method.js";

export const testModeMethods: readonly Method[] = [
  defineMethod({
    verb: "POST",
    path: "/test/set-challenge-status",
    summary: "Decide a challenge without a parent",
    description:
      "Test keys only. It grants the essential permissions and, for an upgrade, the requested ones.",
    evidence: { request: "documented", response: "assumed" },
    request: setChallengeStatusRequestSchema,
    response: emptySchema,
    example: {
      challengeId: liveId("challengeId"),
      status: "PASS",
      age: 10,
      jurisdiction: "US-CA",
      approverEmail: "parent@example.com",
    },
    handle(request, { world, caller }) {
      setChallengeStatus(world, caller, request);
      return {};
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/test/set-age-verification-status",
    summary: "Decide a verification without a player",
    description: "Test keys only. Fields that are left out get values that fit the criteria.",
    evidence: { request: "client", response: "client" },
    request: setVerificationStatusRequestSchema,
    response: emptySchema,
    example: { verificationId: liveId("verificationId"), status: "PASS" },
    handle({ verificationId, ...given }, { world, caller }) {
      const { finding } = dictateResult(world, ownVerification(world, caller, verificationId), given);
      if (finding?.age && !(given.age && given.method)) world.guesses.note("dictated-result");
      return {};
    },
  }),
];
