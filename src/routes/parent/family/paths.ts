import type { FastifyRequest } from "fastify";
import type { PlayerRow, SessionRow } from "../../../db/tables.js";

/** The `email` of the parent who gave none. */
export const NO_EMAIL = "none";

export interface FamilyPaths {
  readonly parents: string;
  family(query?: Record<string, string>): string;
  session(session: SessionRow): string;
  revocation(session: SessionRow): string;
  deletion(player: PlayerRow): string;
}

/** With no cookies, every link carries the parent's address. */
export function familyPaths({ basePath }: FastifyRequest, email: string | null): FamilyPaths {
  const parents = `${basePath}/family`;
  const at = (path: string, query: Record<string, string> = {}): string =>
    `${parents}${path}?${new URLSearchParams({ email: email ?? NO_EMAIL, ...query })}`;
  return {
    parents,
    family: (query) => at("", query),
    session: ({ id }) => at(`/sessions/${id}`),
    revocation: ({ id }) => at(`/sessions/${id}/revoke`),
    deletion: ({ id }) => at(`/children/${id}/delete`),
  };
}
