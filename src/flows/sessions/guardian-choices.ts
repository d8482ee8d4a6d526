import type { SessionRow } from "../../db/tables.js";
import { isRequired } from "../../rules/permissions.js";
import type { World } from "../../world/world.js";
import { presentSession } from "./sessions.js";

export interface GuardianChoice {
  readonly name: string;
  readonly enabled: boolean;
  /** Stays on whatever the parent chooses. */
  readonly required: boolean;
}

/** The permissions of a session that are a parent's to set today. */
export function guardianChoicesOf(world: World, session: SessionRow): GuardianChoice[] {
  const settings = world.catalog.productOf(session).permissions;
  return presentSession(world, session)
    .permissions.filter(({ managedBy }) => managedBy === "GUARDIAN")
    .map(({ name, enabled }) => ({
      name,
      enabled,
      required: settings.some((each) => each.name === name && isRequired(each, session.choices)),
    }));
}
