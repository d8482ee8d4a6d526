import * as z from "zod";

export const challengeTypeSchema = z.enum([
  "CHALLENGE_PARENTAL_CONSENT",
  "CHALLENGE_SESSION_UPGRADE",
  "CHALLENGE_UPDATE_JURISDICTION",
  "CHALLENGE_BULK_APPROVAL_REQUEST",
  "CHALLENGE_CUSTOM",
  "CHALLENGE_PARENT_INVITE",
  "CHALLENGE_AGE_GATE_AGE_ASSURANCE",
  "CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE",
]);
export type ChallengeType = z.infer<typeof challengeTypeSchema>;

/** The states of a challenge and of a verification. */
export const statusSchema = z.enum(["PENDING", "IN_PROGRESS", "PASS", "FAIL"]);
export type Status = z.infer<typeof statusSchema>;

export const finalStatusSchema = z.enum(["PASS", "FAIL"]);
export type FinalStatus = z.infer<typeof finalStatusSchema>;

export function isFinal(status: Status): status is FinalStatus {
  return status === "PASS" || status === "FAIL";
}

export const challengeSchema = z.strictObject({
  challengeId: z.string(),
  type: challengeTypeSchema,
  childLiteAccessEnabled: z.boolean(),
  url: z.string(),
  oneTimePassword: z.string().optional().describe("Present where an adult must act."),
});
export type Challenge = z.infer<typeof challengeSchema>;
