import { issueTokens, refreshTokens } from "../../../flows/catalog/auth.js";
import {
  issueTokenRequestSchema,
  refreshTokenRequestSchema,
  tokenPairSchema,
} from "../../../schemas/api/auth.js";
import { defineMethod, liveId, type Method } from "../method.js";

const deprecated = "the API key, from your server";

export const authMethods: readonly Method[] = [
  defineMethod({
    verb: "POST",
    path: "/auth/issue-token",
    summary: "Get an access token that works in place of the key",
    evidence: { request: "documented", response: "client" },
    deprecated,
    request: issueTokenRequestSchema,
    response: tokenPairSchema,
    example: { clientId: "device-1" },
    handle: (_request, { world, credential }) => issueTokens(world, credential),
  }),
  defineMethod({
    verb: "POST",
    path: "/auth/refresh-token",
    summary: "Get a new pair of tokens",
    evidence: { request: "documented", response: "assumed" },
    deprecated,
    request: refreshTokenRequestSchema,
    response: tokenPairSchema,
    example: { refreshToken: liveId("refreshToken") },
    handle: (request, { world, credential }) => refreshTokens(world, credential, request.refreshToken),
  }),
];
