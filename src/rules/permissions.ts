import type { PermissionSettings } from "../schemas/seed.js";
import type { Choices, Permission } from "../schemas/session.js";
import type { LocalPermission, Place } from "./jurisdictions.js";

export const NO_CHOICES: Choices = { granted: [], withheld: [], required: [], requested: [] };

export interface Standing {
  readonly age: number;
  readonly verifiedAge?: number | undefined;
  readonly choices: Choices;
}

export function managerOf(settings: LocalPermission, place: Place, age: number): Permission["managedBy"] {
  const threshold = settings.verifiedAgeThreshold;
  if (settings.isBanned) return "PROHIBITED";
  if (age < Math.max(settings.minimumAge ?? 0, threshold ?? 0)) return "PROHIBITED";
  if (threshold !== undefined) return "PLAYER";
  return age < (settings.thresholdAge ?? place.digitalConsentAge) ? "GUARDIAN" : "PLAYER";
}

function permissionOf(settings: LocalPermission, place: Place, standing: Standing): Permission {
  const { name, verifiedAgeThreshold } = settings;
  const { age, verifiedAge = -1, choices } = standing;
  const managedBy = managerOf(settings, place, age);
  const requested = choices.requested.includes(name);
  if (verifiedAgeThreshold !== undefined) {
    const enabled = managedBy === "PLAYER" && requested && verifiedAge >= verifiedAgeThreshold;
    return { name, enabled, managedBy, verifiedAgeThreshold };
  }
  if (managedBy === "PROHIBITED") return { name, enabled: false, managedBy };
  const granted = choices.granted.includes(name);
  if (managedBy === "GUARDIAN") return { name, enabled: granted || isRequired(settings, choices), managedBy };
  if (choices.declined?.includes(name)) return { name, enabled: false, managedBy };
  const onByDefault = !choices.withheld.includes(name) && age >= (settings.defaultOffUnder ?? 0);
  return { name, enabled: requested || granted || onByDefault, managedBy };
}

export function permissionsOf(place: Place, standing: Standing): Permission[] {
  return place.permissions.map((settings) => permissionOf(settings, place, standing));
}

export function isRequired(settings: PermissionSettings, choices: Choices): boolean {
  return settings.essential || choices.required.includes(settings.name);
}

export function guardianManaged(place: Place, age: number): LocalPermission[] {
  return place.permissions.filter((settings) => managerOf(settings, place, age) === "GUARDIAN");
}

/** Their names. */
export function playerManaged(place: Place, age: number): string[] {
  return place.permissions.filter((each) => managerOf(each, place, age) === "PLAYER").map(({ name }) => name);
}

export function union(first: readonly string[], second: readonly string[]): string[] {
  return [...new Set([...first, ...second])];
}

/**
 * Records a value for every guardian-managed permission, so that each keeps it after a birthday. One that the
 * child is still too young for, and that a guardian will manage later, starts off.
 */
export function withGuardianChoice(
  choices: Choices,
  place: Place,
  age: number,
  enabled: readonly string[],
): Choices {
  const managed = place.permissions.filter(
    (settings) => managerOf(settings, place, Math.max(age, settings.minimumAge ?? 0)) === "GUARDIAN",
  );
  const isOn = (settings: PermissionSettings): boolean =>
    isRequired(settings, choices) || (enabled.includes(settings.name) && age >= (settings.minimumAge ?? 0));
  const unmanaged = (name: string): boolean => !managed.some((settings) => settings.name === name);
  const names = (list: PermissionSettings[]): string[] => list.map((settings) => settings.name);
  return {
    required: choices.required,
    requested: choices.requested.filter(unmanaged),
    ...(choices.declined && { declined: choices.declined.filter(unmanaged) }),
    granted: [...choices.granted.filter(unmanaged), ...names(managed.filter(isOn))],
    withheld: [
      ...choices.withheld.filter(unmanaged),
      ...names(managed.filter((settings) => !isOn(settings))),
    ],
  };
}

export function withRequested(choices: Choices, names: readonly string[]): Choices {
  const declined = choices.declined?.filter((name) => !names.includes(name));
  return { ...choices, requested: union(choices.requested, names), ...(declined && { declined }) };
}

/** It stays off until the player asks for it again. */
export function withDeclined(choices: Choices, name: string): Choices {
  const requested = choices.requested.filter((each) => each !== name);
  return { ...choices, requested, declined: union(choices.declined ?? [], [name]) };
}

/** The product's permissions whose threshold this verified age meets. */
export function unlockedBy(verifiedAge: number | undefined, place: Place): string[] {
  if (verifiedAge === undefined) return [];
  return place.permissions
    .filter(({ verifiedAgeThreshold = Number.POSITIVE_INFINITY }) => verifiedAge >= verifiedAgeThreshold)
    .map(({ name }) => name);
}
