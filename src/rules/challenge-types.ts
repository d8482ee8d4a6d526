import { DAY_MS } from "../lib/limits.js";
import type { ChallengeType } from "../schemas/challenge.js";
import { countryOf } from "./jurisdictions.js";

export interface ChallengeBehaviour {
  readonly opened: {
    /** A parent comes with a code or an emailed link. A player comes with a link, and opens a verification. */
    readonly by: "parent" | "player";
    readonly path: string;
    /** The products that the page offers besides the challenge's own. Each brings its essential product. */
    readonly offers: "bundled" | "requested" | "essential" | "nothing";
  };
  readonly passed: {
    /** Only `consent` lets a child have a session below the access age. */
    readonly records: "consent" | "permissions" | "parent" | "verified-age" | "scenario";
    /** `created` takes the session that the player has got meanwhile, if there is one. */
    readonly session: "created" | "changed" | "moved" | "none";
  };
  /** No failure changes a session. */
  readonly failed: { readonly endsVerification: boolean };
}

/** What each type of challenge does. Flows and pages ask this table, and never test for a type. */
export const CHALLENGE_TYPES: Readonly<Record<ChallengeType, ChallengeBehaviour>> = {
  CHALLENGE_PARENTAL_CONSENT: {
    opened: { by: "parent", path: "/authorize", offers: "bundled" },
    passed: { records: "consent", session: "created" },
    failed: { endsVerification: false },
  },
  CHALLENGE_BULK_APPROVAL_REQUEST: {
    opened: { by: "parent", path: "/authorize", offers: "requested" },
    passed: { records: "consent", session: "created" },
    failed: { endsVerification: false },
  },
  CHALLENGE_UPDATE_JURISDICTION: {
    opened: { by: "parent", path: "/authorize", offers: "essential" },
    passed: { records: "consent", session: "moved" },
    failed: { endsVerification: false },
  },
  CHALLENGE_SESSION_UPGRADE: {
    opened: { by: "parent", path: "/authorize", offers: "nothing" },
    passed: { records: "permissions", session: "changed" },
    failed: { endsVerification: false },
  },
  CHALLENGE_PARENT_INVITE: {
    opened: { by: "parent", path: "/authorize", offers: "nothing" },
    passed: { records: "parent", session: "changed" },
    failed: { endsVerification: false },
  },
  CHALLENGE_CUSTOM: {
    opened: { by: "parent", path: "/authorize", offers: "nothing" },
    passed: { records: "scenario", session: "none" },
    failed: { endsVerification: false },
  },
  CHALLENGE_AGE_GATE_AGE_ASSURANCE: {
    opened: { by: "player", path: "/age-gate/verify", offers: "nothing" },
    passed: { records: "verified-age", session: "created" },
    failed: { endsVerification: true },
  },
  CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE: {
    opened: { by: "player", path: "/session/upgrade/age-assurance", offers: "nothing" },
    passed: { records: "verified-age", session: "changed" },
    failed: { endsVerification: true },
  },
};

export function isAgeAssurance(type: ChallengeType): boolean {
  return CHALLENGE_TYPES[type].opened.by === "player";
}

/** How long a parent has to answer a challenge of the browser API. Only consent in Indonesia is known to have a limit. */
export function deadlineMsOf({
  type,
  jurisdiction,
}: {
  type: ChallengeType;
  jurisdiction: string;
}): number | undefined {
  return type === "CHALLENGE_PARENTAL_CONSENT" && countryOf(jurisdiction) === "ID" ? DAY_MS : undefined;
}
