import { isPlainObject } from "./normalise.js";

/** JSON Merge Patch: objects merge, `null` removes, and anything else replaces. */
export function merged(base: unknown, patch: unknown): unknown {
  if (!isPlainObject(base) || !isPlainObject(patch)) return patch;
  const fields = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null && fields.has(key)) fields.delete(key);
    else if (value !== undefined) fields.set(key, merged(fields.get(key), value));
  }
  return Object.fromEntries(fields);
}
