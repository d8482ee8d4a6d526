import type * as z from "zod";
import { startVerification } from "../../../flows/verification/start.js";
import {
  ownVerification,
  presentResult,
  verificationUrl,
} from "../../../flows/verification/verifications.js";
import { VERIFICATION_KINDS, type VerificationKind } from "../../../rules/verification/methods.js";
import {
  adultVerificationRequestSchema,
  customVerificationRequestSchema,
  type StartVerificationRequest,
  startVerificationRequestSchema,
  startVerificationResponseSchema,
  verificationStatusRequestSchema,
} from "../../../schemas/api/verifications.js";
import { verificationResultSchema } from "../../../schemas/verification.js";
import { defineMethod, liveId, type Method } from "../method.js";

function requestSchemaOf(kind: VerificationKind): z.ZodType<StartVerificationRequest> {
  if (kind.takesScenario) return customVerificationRequestSchema;
  return kind.adultByDefault ? adultVerificationRequestSchema : startVerificationRequestSchema;
}

function startMethod([name, kind]: [string, VerificationKind]): Method {
  const known = name === "jurisdiction-appeal" ? "assumed" : "documented";
  return defineMethod({
    verb: "POST",
    path: `/age-verification/${name}`,
    summary: kind.summary,
    evidence: { request: kind.takesScenario ? "client" : known, response: known },
    request: requestSchemaOf(kind),
    response: startVerificationResponseSchema,
    example: {
      jurisdiction: kind.methods[0] === "connect-id" ? "AU" : "US-CA",
      criteria: { ageCategory: "ADULT" },
      ...(kind.takesScenario && { scenarioId: "mature-content" }),
    },
    handle(request, { world, caller }) {
      const row = startVerification(world, caller, kind, request);
      if (known === "assumed") world.guesses.note("jurisdiction-appeal");
      const shortUrl = `${caller.baseUrl}/v/${row.id}?pid=${row.productId}&s=qr`;
      return { id: row.id, url: verificationUrl(world, caller.baseUrl, row), shortUrl };
    },
  });
}

export const ageVerificationMethods: readonly Method[] = [
  ...Object.entries(VERIFICATION_KINDS).map(startMethod),
  defineMethod({
    verb: "GET",
    path: "/age-verification/get-status",
    summary: "Get a verification's result",
    evidence: { request: "documented", response: "documented" },
    request: verificationStatusRequestSchema,
    response: verificationResultSchema,
    example: { id: liveId("verificationId") },
    handle: (query, { world, caller }) =>
      presentResult(ownVerification(world, caller, query.id), query.includeDob ?? false),
  }),
];
