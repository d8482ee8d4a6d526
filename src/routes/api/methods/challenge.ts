import type { ChallengeRow } from "../../../db/tables.js";
import { outcomeOf, presentChallenge, renewCode } from "../../../flows/challenges/challenges.js";
import { mailChallenge } from "../../../flows/challenges/mail.js";
import { createBulkChallenge, createCustomChallenge } from "../../../flows/consent/requests.js";
import { ownChallenge } from "../../../flows/lookups.js";
import { notFound } from "../../../lib/refusal.js";
import { challengeAnswerSchema } from "../../../schemas/api/age-gate.js";
import {
  type AwaitChallengeResponse,
  awaitChallengeRequestSchema,
  awaitChallengeResponseSchema,
  challengeIdRequestSchema,
  challengeStatusSchema,
  createBulkRequestSchema,
  createCustomChallengeRequestSchema,
  createCustomChallengeResponseSchema,
  generateOtpResponseSchema,
  sendEmailRequestSchema,
} from "../../../schemas/api/challenges.js";
import { challengeSchema, isFinal } from "../../../schemas/challenge.js";
import { emptySchema } from "../../../schemas/primitives.js";
import { timestampOf } from "../../../world/clock.js";
import { defineMethod, liveId, type Method } from "../method.js";

const challengeId = liveId("challengeId");

export const challengeMethods: readonly Method[] = [
  defineMethod({
    verb: "GET",
    path: "/challenge/get",
    summary: "Get a challenge, with a usable code and link",
    evidence: { request: "documented", response: "client" },
    targetHeader: "on-reads",
    request: challengeIdRequestSchema,
    response: challengeSchema,
    example: { challengeId },
    handle(query, { world, caller }) {
      const row = ownChallenge(world, caller, query.challengeId);
      if (isFinal(row.status) && row.otp !== null) world.guesses.note("finished-challenge");
      return presentChallenge(world, caller.baseUrl, row);
    },
  }),
  defineMethod({
    verb: "GET",
    path: "/challenge/get-status",
    summary: "Get a challenge's status",
    description: "Leave 5 seconds between polls, or use the webhook.",
    evidence: { request: "documented", response: "documented" },
    targetHeader: "on-reads",
    idMeans: "challengeId",
    request: challengeIdRequestSchema,
    response: challengeStatusSchema,
    example: { challengeId },
    handle(query, { world, caller, isFastPoll }) {
      const row = ownChallenge(world, caller, query.challengeId);
      if (isFastPoll(row.id)) {
        const message =
          "This challenge was polled less than 5 seconds ago. Wait 5 seconds, or use the webhook.";
        caller.warn({ code: "FAST_POLLING", message });
      }
      const { sessionId, approverEmail, dob } = outcomeOf(row);
      if (dob && !world.quirks.has("sparse")) world.guesses.note("dob-on-pass");
      return { id: row.id, status: row.status, sessionId, approverEmail, dob };
    },
  }),
  defineMethod({
    verb: "GET",
    path: "/challenge/await",
    summary: "Wait for a challenge to end",
    evidence: { request: "documented", response: "client" },
    deprecated: "the Challenge.StateChange webhook or /challenge/get-status",
    request: awaitChallengeRequestSchema,
    response: awaitChallengeResponseSchema,
    example: { challengeId, timeout: 0 },
    handle(query, { world, caller, instance, closeSignal }) {
      let row: ChallengeRow | undefined = ownChallenge(world, caller, query.challengeId);
      if (query.timeout === undefined && !isFinal(row.status)) world.guesses.note("await-timeout");
      const isMet = (): boolean => {
        row = world.store.challenges.find(query.challengeId);
        return !row || isFinal(row.status);
      };
      return async (): Promise<AwaitChallengeResponse> => {
        const timeoutMs = (query.timeout ?? 0) * 1000;
        await instance.waits.until({
          topics: [`challenge:${query.challengeId}`, "catalog"],
          isMet,
          timeoutMs,
          signal: closeSignal(),
        });
        if (!row) throw notFound("The challenge was deleted with its product.");
        const { sessionId, approverEmail } = outcomeOf(row);
        return { status: isFinal(row.status) ? row.status : "POLL_TIMEOUT", sessionId, approverEmail };
      };
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/challenge/send-email",
    summary: "Mail a challenge's link to a parent, or to the player for an age check",
    description: "The mail goes to the mock's inbox, `/_mock/emails`.",
    evidence: { request: "documented", response: "assumed" },
    targetHeader: "always",
    request: sendEmailRequestSchema,
    response: emptySchema,
    example: { challengeId, email: "parent@example.com" },
    handle(request, { world, caller }) {
      mailChallenge(world, caller.baseUrl, ownChallenge(world, caller, request.challengeId), request.email);
      return {};
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/challenge/generate-otp",
    summary: "Replace a challenge's code",
    evidence: { request: "documented", response: "client" },
    targetHeader: "always",
    request: challengeIdRequestSchema,
    response: generateOtpResponseSchema,
    example: { challengeId },
    handle(request, { world, caller }) {
      const { otp, otpExpiresAt } = renewCode(world, ownChallenge(world, caller, request.challengeId));
      return { otp, expiresAt: timestampOf(otpExpiresAt) };
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/challenge/create-bulk",
    summary: "Ask for consent to several products at once",
    description: "Give a `kuid`. The mock also takes `dateOfBirth` or `age`, which k-ID is not known to.",
    evidence: { request: "documented", response: "assumed" },
    request: createBulkRequestSchema,
    response: challengeAnswerSchema,
    example: { jurisdiction: "US-CA", requestedProductIds: [12345, 12346], age: 10 },
    handle: (request, { world, caller }) => ({
      status: "CHALLENGE" as const,
      challenge: presentChallenge(world, caller.baseUrl, createBulkChallenge(world, caller, request)),
    }),
  }),
  defineMethod({
    verb: "POST",
    path: "/parental-consent/create-challenge",
    summary: "Ask for consent to a custom scenario",
    description: "The mock takes any `scenarioId`; k-ID wants one that is set up for the product.",
    evidence: { request: "documented", response: "client" },
    request: createCustomChallengeRequestSchema,
    response: createCustomChallengeResponseSchema,
    example: { scenarioId: "tournament-entry", jurisdiction: "US-CA" },
    handle(request, { world, caller }) {
      const challenge = presentChallenge(
        world,
        caller.baseUrl,
        createCustomChallenge(world, caller, request),
      );
      return { challengeId: challenge.challengeId, longUrl: challenge.url };
    },
  }),
];
