import { JURISDICTION_TABLE } from "../../rules/jurisdiction-table.js";
import { ageCollectionMethodSchema } from "../../schemas/api/age-gate.js";
import { at, type Facts, factAt, outcomeOf } from "../facts.js";
import type { Probe } from "../probe.js";
import { HOME, permissionsOf } from "../product.js";
import { jurisdictionOverride } from "../settings.js";

/** Countries that the table lacks, and so get its fallback. */
const UNLISTED = ["AR", "CH", "NZ"];

function methodsOf(body: unknown): string {
  const methods = at(body, "approvedAgeCollectionMethods");
  if (!Array.isArray(methods)) return "absent";
  const names = methods.slice(0, 10).map((name) => factAt({ name }, "name"));
  return names.sort().join(" ");
}

/** Methods that a seed cannot hold are left out, so that the ages beside them still get their remedy. */
function overrideOf({ ageCollectionMethods, ...rest }: Facts): object {
  const methods = ageCollectionMethodSchema.array().safeParse(String(ageCollectionMethods).split(" "));
  return methods.success ? { ...rest, ageCollectionMethods: methods.data } : rest;
}

/** Each fact has the name of the override that sets it. */
function probeOf(code: string): Probe {
  return {
    id: `jurisdiction-${code}`,
    guesses: ["jurisdiction-ages", "requirements-defaults"],
    async observe(product) {
      const answer = await product.requirements(code);
      const { body } = answer;
      // A permission with a verified-age threshold also sets `ageAssuranceRequired`.
      const hasThresholds = permissionsOf(body).length > 0;
      return {
        answer: outcomeOf(answer),
        digitalConsentAge: factAt(body, "digitalConsentAge"),
        civilAge: factAt(body, "civilAge"),
        shouldDisplay: factAt(body, "shouldDisplay"),
        ageAssuranceRequired: hasThresholds ? null : factAt(body, "ageAssuranceRequired"),
        ageCollectionMethods: methodsOf(body),
      };
    },
    settingFor: (differing) => jurisdictionOverride(code, overrideOf(differing)),
  };
}

export const jurisdictionProbes: readonly Probe[] = [
  ...new Set([HOME, ...Object.keys(JURISDICTION_TABLE), ...UNLISTED]),
].map(probeOf);
