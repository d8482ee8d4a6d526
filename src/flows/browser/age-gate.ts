import type { ChallengeRow } from "../../db/tables.js";
import { invalidInput, Refusal } from "../../lib/refusal.js";
import { accessAgeOf } from "../../rules/access.js";
import { deadlineMsOf } from "../../rules/challenge-types.js";
import { type Trust, trustedSignalOf } from "../../rules/clients.js";
import { restingOn } from "../../rules/guessed-refusals.js";
import { endpointOf } from "../../rules/webhooks/endpoints.js";
import type {
  BrowserCheckRequest,
  BrowserCheckResponse,
  BrowserRequirements,
} from "../../schemas/api/browser.js";
import type { World } from "../../world/world.js";
import { gateOf } from "../access.js";
import { checkAge } from "../age-gate/check.js";
import { requirementsOf } from "../age-gate/requirements.js";
import { type Caller, ownerOf } from "../caller.js";
import { seedSettingsOf } from "../catalog/settings.js";
import { issueClaimToken } from "./claims.js";
import { browserChallengeOf, browserSessionOf } from "./views.js";

/** k-ID goes by the caller's IP address. Here a setting stands for it. */
function resolveJurisdiction(world: World, given: string | undefined): string {
  if (given !== undefined && given !== "auto") return given;
  const { autoJurisdiction } = seedSettingsOf(world);
  if (autoJurisdiction !== "none") {
    world.guesses.note("auto-jurisdiction");
    return autoJurisdiction;
  }
  const cause = "The call names no jurisdiction, and the setting autoJurisdiction is none.";
  const refusal = new Refusal(400, "CANNOT_RESOLVE_JURISDICTION", "The jurisdiction could not be resolved");
  throw restingOn("auto-jurisdiction", refusal.because(cause));
}

export function requirementsForClient(
  world: World,
  caller: Caller,
  given: string | undefined,
): BrowserRequirements {
  const jurisdiction = resolveJurisdiction(world, given);
  const { shouldDisplay, approvedAgeCollectionMethods, digitalConsentAge, civilAge, minimumAge } =
    requirementsOf(world, caller, jurisdiction, undefined);
  const accessAge = accessAgeOf(gateOf(world, { ...ownerOf(caller), jurisdiction }));
  return { shouldDisplay, approvedAgeCollectionMethods, digitalConsentAge, civilAge, minimumAge, accessAge };
}

function setDeadline(world: World, challenge: ChallengeRow): void {
  const deadlineMs = deadlineMsOf(challenge);
  if (deadlineMs === undefined) return;
  world.guesses.note("consent-deadline");
  // In whole seconds, as the client is told it.
  const expiresAt = Math.floor((challenge.createdAt + deadlineMs) / 1000) * 1000;
  world.store.challenges.update(challenge, { details: { ...challenge.details, expiresAt } });
}

export function checkAgeForClient(
  world: World,
  caller: Caller,
  trust: Trust,
  { jurisdiction: given, dateOfBirth, age, platformAgeSignal: signal }: BrowserCheckRequest,
): BrowserCheckResponse {
  const jurisdiction = resolveJurisdiction(world, given);
  const platformAgeSignal = signal && trustedSignalOf(signal, caller.mode, trust);
  if (dateOfBirth === undefined && age === undefined && !platformAgeSignal) {
    const ignored = signal
      ? `, as a ${trust.trustLevel} ${trust.platform} client's platformAgeSignal of this name is ignored`
      : "";
    const refusal = invalidInput(`One of dateOfBirth or age must be provided${ignored}`);
    throw signal ? restingOn("ignored-signal", refusal) : refusal;
  }
  if (platformAgeSignal?.name === "google-play" && signal?.declarationType)
    world.guesses.note("google-tiers");
  const outcome = checkAge(world, caller, { jurisdiction, dateOfBirth, age, platformAgeSignal });
  if (outcome.status === "PROHIBITED") return outcome;
  if (outcome.status === "PASS") {
    const claimToken = issueClaimToken(world, "session", outcome.session);
    return { status: "PASS", session: browserSessionOf(world, outcome.session), claimToken };
  }
  setDeadline(world, outcome.challenge);
  if (endpointOf(caller.product, caller.mode, world.settings).url !== null)
    world.guesses.note("browser-webhooks");
  const claimToken = issueClaimToken(world, "challenge", outcome.challenge);
  return { status: "CHALLENGE", challenge: browserChallengeOf(outcome.challenge), claimToken };
}
