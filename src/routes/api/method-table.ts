import { API_PREFIX, type Method } from "./method.js";
import { ageGateMethods } from "./methods/age-gate.js";
import { ageVerificationMethods } from "./methods/age-verification.js";
import { authMethods } from "./methods/auth.js";
import { challengeMethods } from "./methods/challenge.js";
import { sessionMethods } from "./methods/session.js";
import { testModeMethods } from "./methods/test-mode.js";
import { widgetMethods } from "./methods/widget.js";

export const METHODS: readonly Method[] = [
  ...ageGateMethods,
  ...challengeMethods,
  ...sessionMethods,
  ...ageVerificationMethods,
  ...widgetMethods,
  ...authMethods,
  ...testModeMethods,
];

export function pathsOf({ path, pathAlias }: Method): string[] {
  return (pathAlias ? [path, pathAlias] : [path]).map((each) => API_PREFIX + each);
}

export const API_PATHS: readonly string[] = METHODS.flatMap(pathsOf);
