// Which guesses a session rests on, as an API gives it.

import type { SessionRow } from "../../db/tables.js";
import { BRAZIL_THRESHOLDS, countryOf } from "../../rules/jurisdictions.js";
import type { PermissionSettings } from "../../schemas/seed.js";
import type { Session } from "../../schemas/session.js";
import type { World } from "../../world/world.js";
import { ageOf } from "../access.js";
import { presentSession } from "../sessions/sessions.js";
import { noteJurisdictionAges } from "./ages.js";

function isBelowBrazilsThreshold({ name, verifiedAgeThreshold = Infinity }: PermissionSettings): boolean {
  return verifiedAgeThreshold < (BRAZIL_THRESHOLDS.get(name) ?? 0);
}

/** For the fields that both APIs give. */
export function notePermissions(world: World, row: SessionRow, session: Session): void {
  const { jurisdiction, ageCategory, permissions } = session;
  const product = world.catalog.productOf(row);
  noteJurisdictionAges(world, { product, jurisdiction }, ageOf(world, row));
  if (countryOf(jurisdiction) === "BR" && product.permissions.some(isBelowBrazilsThreshold))
    world.guesses.note("threshold-floor");
  const ofPlayer = permissions.filter((each) => each.managedBy === "PLAYER" && !each.verifiedAgeThreshold);
  if (ofPlayer.some(({ name, enabled }) => !enabled && row.choices.withheld.includes(name)))
    world.guesses.note("permission-after-birthday");
  if (ageCategory !== "digital-youth") return;
  const unset = world.catalog
    .placeOf(row)
    .permissions.filter(({ thresholdAge }) => thresholdAge === undefined);
  if (ofPlayer.some(({ name }) => unset.some((each) => each.name === name)))
    world.guesses.note("guardian-age-default");
}

/** The session for an answer of the server API. */
export function presentSessionToCaller(world: World, row: SessionRow): Session {
  const session = presentSession(world, row);
  notePermissions(world, row, session);
  if (session.managedBy === "GUARDIAN" && session.ageCategory !== "digital-minor")
    world.guesses.note("session-managed-by");
  const { preferences } = world.catalog.productOf(row);
  if (preferences.some(({ name }) => !row.answers.some((answer) => answer.name === name)))
    world.guesses.note("allowance-defaults");
  return session;
}
