import * as z from "zod";
import { liveVerifications } from "../../../flows/verification/list.js";
import {
  dictateResult,
  liveVerification,
  revokeVerification,
} from "../../../flows/verification/verifications.js";
import { invalidInput } from "../../../lib/refusal.js";
import {
  completionSchema,
  revocationSchema,
  statusQuerySchema,
  verificationRecordSchema,
} from "../../../schemas/control.js";
import { positionOf, verificationRecordOf } from "../records.js";
import { type ControlRoute, defineRoute } from "../route.js";

export const verificationRoutes: readonly ControlRoute[] = [
  defineRoute({
    verb: "GET",
    path: "/verifications",
    summary: "List verifications",
    query: statusQuerySchema,
    response: z.strictObject({ verifications: z.array(verificationRecordSchema) }),
    handle({ world, query: { after, limit, ...where } }) {
      const selection = { where, limit, after: positionOf(world.store.verifications, "verification", after) };
      return { verifications: liveVerifications(world, selection).map(verificationRecordOf) };
    },
  }),
  defineRoute({
    verb: "GET",
    path: "/verifications/:id",
    summary: "Get a verification of any product",
    response: verificationRecordSchema,
    handle: ({ world, param }) => verificationRecordOf(liveVerification(world, param("id"))),
  }),
  defineRoute({
    verb: "POST",
    path: "/verifications/:id/complete",
    summary: "Finish a verification, as the player",
    description: "With an empty body it passes. Fields that are left out get values that fit the criteria.",
    body: completionSchema,
    example: { method: "id-document", age: 30 },
    response: verificationRecordSchema,
    handle({ world, param, body: { age, dateOfBirth, ...rest } }) {
      const row = liveVerification(world, param("id"));
      if (age !== undefined && dateOfBirth !== undefined)
        throw invalidInput("Provide either dateOfBirth or age, not both");
      const given = {
        ...rest,
        dob: dateOfBirth,
        age: typeof age === "number" ? { low: age, high: age } : age,
      };
      return verificationRecordOf(world.transact(() => dictateResult(world, row, given)));
    },
  }),
  defineRoute({
    verb: "POST",
    path: "/verifications/:id/revoke",
    summary: "Revoke a passed verification, as k-ID",
    body: revocationSchema,
    example: { reason: "fraudulent-activity-detected" },
    response: verificationRecordSchema,
    handle: ({ world, param, body }) =>
      verificationRecordOf(
        world.transact(() => revokeVerification(world, liveVerification(world, param("id")), body.reason)),
      ),
  }),
];
