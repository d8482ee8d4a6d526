import { accessAgeOf } from "../../rules/access.js";
import { type AgeClaim, ageBandOf } from "../../rules/ages.js";
import { refusalsRestingOn } from "../../rules/guessed-refusals.js";
import { NO_CHOICES, permissionsOf, unlockedBy, withRequested } from "../../rules/permissions.js";
import { verifiedAgeOf } from "../../rules/signals.js";
import type { DefaultPermissions, Requirements } from "../../schemas/api/age-gate.js";
import type { PlatformAgeSignal } from "../../schemas/signal.js";
import type { World } from "../../world/world.js";
import { ageOf, gateOf } from "../access.js";
import { type Caller, ownerOf } from "../caller.js";
import { noteRequirements } from "../guesses/ages.js";
import { readCallersSignal, weighAge } from "./signals.js";

export function requirementsOf(
  world: World,
  caller: Caller,
  jurisdiction: string,
  signal: PlatformAgeSignal | undefined,
): Requirements {
  const gate = gateOf(world, { ...ownerOf(caller), jurisdiction });
  const { place } = gate;
  noteRequirements(world, gate);
  const verifiedAge = verifiedAgeOf(readCallersSignal(world, caller, place, signal)) ?? -1;
  const permissions = place.permissions.flatMap(({ name, verifiedAgeThreshold, isBanned }) =>
    verifiedAgeThreshold === undefined || isBanned ? [] : [{ name, verifiedAgeThreshold }],
  );
  return {
    shouldDisplay: place.shouldDisplay && verifiedAge < place.civilAge,
    ageAssuranceRequired:
      place.ageAssuranceRequired ||
      permissions.some((permission) => verifiedAge < permission.verifiedAgeThreshold),
    digitalConsentAge: place.digitalConsentAge,
    civilAge: place.civilAge,
    minimumAge: place.minimumAge,
    approvedAgeCollectionMethods: [...place.ageCollectionMethods],
    permissions: permissions.length > 0 ? permissions : undefined,
  };
}

/** What a new session would hold before any guardian decides. With no age given, an adult's. */
export function defaultPermissionsOf(
  world: World,
  caller: Caller,
  query: AgeClaim & { readonly jurisdiction: string },
  signal: PlatformAgeSignal | undefined,
): DefaultPermissions {
  const gate = gateOf(world, { ...ownerOf(caller), jurisdiction: query.jurisdiction });
  const { place } = gate;
  const { reading, known } = refusalsRestingOn(
    "signal-conflict-elsewhere",
    () => weighAge(world, caller, place, { ...query, platformAgeSignal: signal }),
    "AGE_CONFLICT",
  );
  if (!known) world.guesses.note("default-permissions-adult");
  const age = known ? ageOf(world, known) : place.civilAge;
  const verifiedAge = verifiedAgeOf(reading);
  const choices = withRequested(NO_CHOICES, unlockedBy(verifiedAge, place));
  return {
    requiresParentConsentForDataProcessing: age < accessAgeOf(gate),
    permissions: permissionsOf(place, { age, verifiedAge, choices }),
    ...ageBandOf(age, place),
  };
}
