import type { AgeVerification } from "../schemas/session.js";
import type { PlatformAgeSignal } from "../schemas/signal.js";
import type { FacialAgeEstimation, VerificationMethod } from "../schemas/verification.js";

/** A verified age on its way into a session. */
export interface AgeProof {
  readonly ageVerification: AgeVerification;
  readonly verificationId?: string | undefined;
}

/** What only some kinds of challenge have, stored as JSON. */
export interface ChallengeDetails {
  readonly requestedPermissions?: readonly string[];
  readonly requestedProductIds?: readonly number[];
  readonly scenarioId?: string;
  /** From a verified signal that came with the check. */
  readonly proof?: AgeProof | undefined;
  /** The last address that it was mailed to. */
  readonly emailedTo?: string;
  /** The parts of the consent form that the widget which made it leaves out. */
  readonly skips?: WidgetSkips | undefined;
}

/** What a verification's page needs, stored as JSON. */
export interface VerificationDetails {
  readonly methods: readonly VerificationMethod[];
  /** One entry for each attempt used. */
  readonly attempts: readonly VerificationMethod[];
  /** Methods that were disabled for fraud. */
  readonly disabled: readonly VerificationMethod[];
  /** The criterion was given as a number, and not as a category. */
  readonly isExactCriterion?: boolean | undefined;
  readonly redirectUrl?: string | undefined;
  readonly facialAgeEstimation?: FacialAgeEstimation | undefined;
}

export type WidgetKind = "age-gate" | "e2e" | "direct-notices" | "manage-permissions";

export interface WidgetSkips {
  readonly skipDataNotices?: boolean | undefined;
  readonly skipVerification?: boolean | undefined;
  readonly skipPermissions?: boolean | undefined;
  readonly skipPreferences?: boolean | undefined;
}

/** What a widget was opened with and how far it has come, stored as JSON. */
export interface WidgetDetails {
  readonly redirectUrl?: string | undefined;
  readonly kuid?: string | undefined;
  readonly platformAgeSignal?: PlatformAgeSignal | undefined;
  /** Given by the caller, or entered at the gate. */
  readonly dateOfBirth?: string | undefined;
  readonly skips?: WidgetSkips | undefined;
  /** The gate is done, and the player has yet to accept the data notices. */
  readonly noticesDue?: boolean;
  /** An adult passed the check before consent on this device. */
  readonly adultChecked?: boolean;
  /** The parent who manages the session's permissions. */
  readonly email?: string | undefined;
}
