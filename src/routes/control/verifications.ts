import * as z from "zod";
import {
  dictateResult,
  liveVerification,
  liveVerifications,
  revokeVerification,
  revokeVerifications,
} from "../../flows/verification/verifications.js";
import { invalidInput } from "../../lib/refusal.js";
import type { Routes } from "../../plugins/validation.js";
import {
  completionSchema,
  revocationSchema,
  revocationsSchema,
  statusQuerySchema,
  verificationRecordSchema,
} from "../../schemas/control.js";
import { positionOf, verificationRecordOf } from "./records.js";
import { textIdParams } from "./schemas.js";

export const verificationRoutes: Routes = async (app) => {
  app.get("/verifications", {
    schema: {
      summary: "List verifications",
      querystring: statusQuerySchema,
      response: { 200: z.strictObject({ verifications: z.array(verificationRecordSchema) }) },
    },
    handler({ world, query: { after, limit, ...where } }) {
      const selection = { where, limit, after: positionOf(world.store.verifications, "verification", after) };
      return { verifications: liveVerifications(world, selection).map(verificationRecordOf) };
    },
  });
  app.get("/verifications/:id", {
    schema: {
      summary: "Get a verification of any product",
      params: textIdParams,
      response: { 200: verificationRecordSchema },
    },
    handler: ({ world, params }) => verificationRecordOf(liveVerification(world, params.id)),
  });
  app.post("/verifications/:id/complete", {
    schema: {
      summary: "Finish a verification, as the player",
      description: "With an empty body it passes. Fields that are left out get values that fit the criteria.",
      params: textIdParams,
      body: completionSchema,
      example: { method: "id-document", age: 30 },
      response: { 200: verificationRecordSchema },
    },
    handler({ world, params, body: { age, dateOfBirth, ...rest } }) {
      const row = liveVerification(world, params.id);
      if (age !== undefined && dateOfBirth !== undefined)
        throw invalidInput("Provide either dateOfBirth or age, not both");
      const given = {
        ...rest,
        dob: dateOfBirth,
        age: typeof age === "number" ? { low: age, high: age } : age,
      };
      return verificationRecordOf(world.transact(() => dictateResult(world, row, given)));
    },
  });
  app.post("/verifications/revoke", {
    schema: {
      summary: "Revoke several passed verifications at once",
      description: "If one cannot be revoked, none is. Each product gets one event with all of its entries.",
      body: revocationsSchema,
      example: { verifications: [{ id: "<passedVerificationId>", reason: "provider-reported-error" }] },
      response: { 200: z.strictObject({ verifications: z.array(verificationRecordSchema) }) },
    },
    handler: ({ world, body }) => ({
      verifications: world
        .transact(() => revokeVerifications(world, body.verifications))
        .map(verificationRecordOf),
    }),
  });
  app.post("/verifications/:id/revoke", {
    schema: {
      summary: "Revoke a passed verification, as k-ID",
      params: z.object({ id: z.string().meta({ examples: ["<passedVerificationId>"] }) }),
      body: revocationSchema,
      example: { reason: "fraudulent-activity-detected" },
      response: { 200: verificationRecordSchema },
    },
    handler: ({ world, params, body }) =>
      verificationRecordOf(world.transact(() => revokeVerification(world, params.id, body.reason))),
  });
};
