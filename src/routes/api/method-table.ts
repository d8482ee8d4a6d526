import { API_PREFIX, type Method } from "./method.js";
import { ageGateMethods } from "./methods/age-gate.js";
import { ageVerificationMethods } from "./methods/age-verification.js";
import { authMethods } from "./methods/auth.js";
import { challengeMethods } from "./methods/challenge.js";
import { sessionMethods } from "./methods/session.js";
import { testModeMethods } from "./methods/test-mode.js";
import { widgetMethods } from "./methods/widget.js";

const GROUPS: Readonly<Record<string, readonly Method[]>> = {
  "Age gate": ageGateMethods,
  Challenges: challengeMethods,
  Sessions: sessionMethods,
  "Age verification": ageVerificationMethods,
  Widgets: widgetMethods,
  Tokens: authMethods,
  "Test mode": testModeMethods,
};

export const METHODS: readonly Method[] = Object.entries(GROUPS).flatMap(([tag, methods]) =>
  methods.map((method) => ({ ...method, tags: [tag] })),
);

export const API_PATHS: readonly string[] = METHODS.flatMap(({ path, pathAlias }) =>
  (pathAlias ? [path, pathAlias] : [path]).map((each) => API_PREFIX + each),
);
