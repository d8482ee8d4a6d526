import { API_PREFIX, type Method } from "./method.js";
import { ageGateMethods } from "./methods/age-gate.js";
import { ageVerificationMethods } from "./methods/age-verification.js";
import { authMethods } from "./methods/auth.js";
import { challengeMethods } from "./methods/challenge.js";
import { sessionMethods } from "./methods/session.js";
import { testModeMethods } from "./methods/test-mode.js";
import { widgetMethods } from "./methods/widget.js";

const GROUPS: readonly (readonly [tag: string, description: string, methods: readonly Method[]])[] = [
  ["Age gate", "What a player's age allows.", ageGateMethods],
  ["Challenges", "Asking a parent for consent.", challengeMethods],
  ["Sessions", "A player's permissions in one product.", sessionMethods],
  ["Age verification", "Asking for proof of an age.", ageVerificationMethods],
  ["Widgets", "Pages to embed in a frame.", widgetMethods],
  ["Tokens", "Access tokens in place of the key.", authMethods],
  ["Test mode", "k-ID's own shortcuts, for test keys.", testModeMethods],
];

export const METHODS: readonly Method[] = GROUPS.flatMap(([tag, tagDescription, methods]) =>
  methods.map((method) => ({ ...method, tags: [tag], tagDescription })),
);

export const API_PATHS: readonly string[] = METHODS.flatMap(({ path, pathAlias }) =>
  (pathAlias ? [path, pathAlias] : [path]).map((each) => API_PREFIX + each),
);
