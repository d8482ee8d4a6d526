/** k-ID's rules, written a second time so that the mock is not judged by its own. Nothing here may import src. */

/** `[consent age, civil age]` */
export const PLACES = { "US-CA": [13, 18], GB: [13, 18], BR: [13, 18], DE: [16, 18], KR: [14, 19] };
export const CARD_AGE = 18;
const VERIFIED_DECLARATIONS = ["governmentIDChecked", "VERIFIED"];

export const CONSENT_TYPES = [
  "CHALLENGE_PARENTAL_CONSENT",
  "CHALLENGE_UPDATE_JURISDICTION",
  "CHALLENGE_BULK_APPROVAL_REQUEST",
];
export const isAssurance = ({ type }) => type.endsWith("AGE_ASSURANCE");
export const isOpen = ({ status }) => ["PENDING", "IN_PROGRESS", "IN_CHALLENGE"].includes(status);

export function ageOn(today, dateOfBirth) {
  const years = today.slice(0, 4) - dateOfBirth.slice(0, 4);
  return today.slice(5) < dateOfBirth.slice(5) ? years - 1 : years;
}

export function bornAgo(today, years, days = 0) {
  const [year, month, day] = today.split("-").map(Number);
  const date = new Date(Date.UTC(year - years, month - 1, day - days)).toISOString().slice(0, 10);
  return ageOn(today, date) < years ? bornAgo(today, years, days + 1) : date;
}

export function categoryOf(jurisdiction, age) {
  return PLACES[jurisdiction].filter((limit) => age >= limit).length;
}

export const withEssential = (product) => [product, product.essential ?? []].flat();
export const essentialPermissionsOf = (product) =>
  withEssential(product).flatMap(({ permissions }) => permissions.filter(({ essential }) => essential));

export function minimumAgeOf(product, jurisdiction) {
  return Math.max(
    ...withEssential(product).map((each) => each.jurisdictions[jurisdiction]?.minimumAge ?? each.minimumAge),
    ...essentialPermissionsOf(product).map(({ minimumAge = 0 }) => minimumAge),
  );
}

/** The lowest age that needs no consent. */
export function accessAgeOf(product, jurisdiction) {
  const thresholds = essentialPermissionsOf(product).map(({ thresholdAge = 0 }) => thresholdAge);
  return Math.max(PLACES[jurisdiction][0], ...thresholds);
}

/** The age of a platform's signal, and whether it is verified. `proved` is the age of the verification that it names. */
export function readSignal(signal, jurisdiction, proved) {
  if (!signal) return {};
  if (signal.verificationId) return { age: proved, verifiedAge: proved };
  const age =
    signal.ageLow ?? [0, ...PLACES[jurisdiction]][["child", "teen", "adult"].indexOf(signal.category)];
  return { age, verifiedAge: VERIFIED_DECLARATIONS.includes(signal.declarationType) ? age : undefined };
}

/** The status of `/age-gate/check`, or the type of its challenge. */
export function gateAnswer(product, jurisdiction, { age, verifiedAge = 0, hasSession }) {
  if (age < minimumAgeOf(product, jurisdiction)) return "PROHIBITED";
  if (hasSession) return "PASS";
  if (age < accessAgeOf(product, jurisdiction)) return "CHALLENGE_PARENTAL_CONSENT";
  const mustProve = product.automaticAgeAssurance.includes(jurisdiction);
  return mustProve && verifiedAge < PLACES[jurisdiction][0] ? "CHALLENGE_AGE_GATE_AGE_ASSURANCE" : "PASS";
}
