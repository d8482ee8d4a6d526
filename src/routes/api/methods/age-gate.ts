import { checkAge } from "../../../flows/age-gate/check.js";
import { defaultPermissionsOf, requirementsOf } from "../../../flows/age-gate/requirements.js";
import { redeemClaimToken } from "../../../flows/browser/claims.js";
import { presentChallenge } from "../../../flows/challenges/challenges.js";
import { noteBirthDate, noteJurisdictionAges, noteSignalForm } from "../../../flows/guesses/ages.js";
import { presentSessionToCaller } from "../../../flows/guesses/sessions.js";
import { invalidInput } from "../../../lib/refusal.js";
import { ageCategoryOf, ageOn, claimedDateOfBirth } from "../../../rules/ages.js";
import { placeOf } from "../../../rules/jurisdictions.js";
import { rangeOfSignal } from "../../../rules/signals.js";
import {
  type AgeGateCheckResponse,
  ageCategoryRequestSchema,
  ageCategoryResponseSchema,
  ageGateCheckRequestSchema,
  ageGateCheckResponseSchema,
  defaultPermissionsRequestSchema,
  defaultPermissionsSchema,
  platformAgeRangeRequestSchema,
  platformAgeRangeSchema,
  requirementsRequestSchema,
  requirementsSchema,
} from "../../../schemas/api/age-gate.js";
import { claimRequestSchema, claimResponseSchema } from "../../../schemas/api/browser.js";
import { signalFromQuery } from "../../../schemas/signal.js";
import { defineMethod, liveId, type Method } from "../method.js";

export const ageGateMethods: readonly Method[] = [
  defineMethod({
    verb: "GET",
    path: "/age-gate/get-requirements",
    summary: "Get a jurisdiction's ages, and whether to show an age gate",
    evidence: { request: "documented", response: "documented" },
    request: requirementsRequestSchema,
    response: requirementsSchema,
    example: { jurisdiction: "US-CA" },
    handle: (query, { world, caller }) =>
      requirementsOf(world, caller, query.jurisdiction, signalFromQuery(query)),
  }),
  defineMethod({
    verb: "POST",
    path: "/age-gate/check",
    summary: "Check a player's age",
    description:
      "Give at least one of `dateOfBirth`, `age`, `kuid` and `platformAgeSignal`, and never the first two together. The answer is a session, a challenge, or `PROHIBITED`.",
    evidence: { request: "documented", response: "documented" },
    targetHeader: "always",
    request: ageGateCheckRequestSchema,
    response: ageGateCheckResponseSchema,
    example: { jurisdiction: "US-CA", age: 10 },
    handle(request, { world, caller }): AgeGateCheckResponse {
      const redirectUrl = request.options?.playerAgeAssurance?.redirectUrl;
      const outcome = checkAge(world, caller, request, redirectUrl);
      if (outcome.status === "PROHIBITED") return outcome;
      return outcome.status === "PASS"
        ? { status: "PASS", session: presentSessionToCaller(world, outcome.session) }
        : { status: "CHALLENGE", challenge: presentChallenge(world, caller.baseUrl, outcome.challenge) };
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/age-gate/check-age-category",
    summary: "Get the category of an age",
    evidence: { request: "documented", response: "client" },
    request: ageCategoryRequestSchema,
    response: ageCategoryResponseSchema,
    example: { jurisdiction: "US-CA", age: 15 },
    handle(request, { world, caller }) {
      const today = world.clock.today();
      const dateOfBirth = claimedDateOfBirth(request, today);
      if (dateOfBirth === undefined) throw invalidInput("One of dateOfBirth or age must be provided");
      const [age, place] = [ageOn(dateOfBirth, today), placeOf(caller.product, request.jurisdiction)];
      noteBirthDate(world, place, request.dateOfBirth);
      noteJurisdictionAges(world, place, age);
      return { ageCategory: ageCategoryOf(age, place) };
    },
  }),
  defineMethod({
    verb: "GET",
    path: "/age-gate/get-default-permissions",
    summary: "Get the permissions that an age starts with",
    description: "With no age, the answer is an adult's. Nothing is stored.",
    evidence: { request: "documented", response: "client" },
    request: defaultPermissionsRequestSchema,
    response: defaultPermissionsSchema,
    example: { jurisdiction: "US-CA", age: 10 },
    handle: (query, { world, caller }) => defaultPermissionsOf(world, caller, query, signalFromQuery(query)),
  }),
  defineMethod({
    verb: "POST",
    path: "/age-gate/get-platform-age-range",
    summary: "Turn a platform's category into an age range",
    evidence: { request: "documented", response: "documented" },
    request: platformAgeRangeRequestSchema,
    response: platformAgeRangeSchema,
    example: { jurisdiction: "US-CA", platform: { name: "xbox", category: "teen" } },
    handle({ jurisdiction, platform }, { world, caller }) {
      const place = placeOf(caller.product, jurisdiction);
      const range = rangeOfSignal(platform, place);
      noteSignalForm(world, place, platform);
      if (!range) throw invalidInput("platform.category must be provided");
      return { ageLow: range.low, ageHigh: range.high };
    },
  }),
  defineMethod({
    verb: "POST",
    path: "/client/claim",
    summary: "Learn what an age check in the browser gave",
    description: "The token comes from `/fapi/v1/age-gate/check`. It works once, for 10 minutes.",
    evidence: { request: "client", response: "client" },
    undocumented: true,
    request: claimRequestSchema,
    response: claimResponseSchema,
    example: { claimToken: liveId("claimToken") },
    handle: ({ claimToken }, { world, caller }) => redeemClaimToken(world, caller, claimToken),
  }),
];
