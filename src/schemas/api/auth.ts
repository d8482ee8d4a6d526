import * as z from "zod";
import { nameSchema, urlTextSchema } from "../primitives.js";

export const issueTokenRequestSchema = z.strictObject({ clientId: nameSchema });
export type IssueTokenRequest = z.infer<typeof issueTokenRequestSchema>;

export const refreshTokenRequestSchema = z.strictObject({ refreshToken: urlTextSchema });
export type RefreshTokenRequest = z.infer<typeof refreshTokenRequestSchema>;

export const tokenPairSchema = z.strictObject({ accessToken: z.string(), refreshToken: z.string() });
export type TokenPair = z.infer<typeof tokenPairSchema>;
