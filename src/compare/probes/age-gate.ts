import { DAY_MS } from "../../lib/limits.js";
import { at, factAt, outcomeOf, Skip, shapeOf, textAt, typesOf } from "../facts.js";
import type { Probe } from "../probe.js";
import {
  ABROAD,
  ADULT,
  ADULT_AGE,
  challengeIdOf,
  HOME,
  permissionsOf,
  sessionIdOf,
  UNKNOWN_ID,
} from "../product.js";
import { CATEGORY } from "./requests.js";

export const DEFAULTS = "/age-gate/get-default-permissions";

export const ageGateProbes: readonly Probe[] = [
  {
    id: "requirements",
    guesses: [],
    observe: async (product) => ({ ...shapeOf(await product.requirements(HOME)), "body.permissions": null }),
  },
  {
    id: "adult-check",
    guesses: ["allowance-defaults"],
    async observe(product) {
      const { answer } = await product.adult();
      return {
        ...shapeOf(answer),
        "has no allowances": JSON.stringify(at(answer.body, "session.allowances")) === "[]",
      };
    },
  },
  {
    id: "child-check",
    guesses: [],
    observe: async (product) => shapeOf((await product.child()).answer),
  },
  {
    id: "repeated-check",
    guesses: ["repeated-check"],
    observe: async (product) => ({
      "makes a new session": sessionIdOf(await product.adult()) !== sessionIdOf(await product.newAdult()),
    }),
  },
  {
    id: "partial-birth-date",
    guesses: ["partial-birth-date"],
    async observe(product) {
      const { jurisdiction } = (await product.adult()).player;
      const stored = async (dateOfBirth: string): Promise<string> => {
        const answer = await product.check({ jurisdiction, dateOfBirth });
        const date = at(answer.body, "session.dateOfBirth");
        return typeof date === "string" && /^1980(-\d\d){0,2}$/.test(date) ? date : outcomeOf(answer);
      };
      return { "a year": await stored("1980"), "a month": await stored("1980-06") };
    },
  },
  {
    id: "age-as-birth-date",
    guesses: ["age-as-birth-date"],
    // It asks whose birthday is today, since the server's date need not be this machine's.
    async observe(product) {
      const { player, answer } = await product.newAdult();
      const { jurisdiction } = player;
      const born = new Date(textAt(answer.body, "session.dateOfBirth"));
      born.setUTCFullYear(born.getUTCFullYear() + ADULT_AGE - (await product.age(jurisdiction, "civilAge")));
      const isAdult = async (daysLater: number): Promise<boolean> => {
        const dateOfBirth = new Date(born.getTime() + daysLater * DAY_MS).toJSON()?.slice(0, 10);
        return (
          at((await product.api.post(CATEGORY, { jurisdiction, dateOfBirth })).body, "ageCategory") ===
          "adult"
        );
      };
      return { "the birthday is today": (await isAdult(0)) && !(await isAdult(1)) };
    },
  },
  {
    id: "age-category",
    guesses: [],
    observe: async ({ api }) => shapeOf(await api.post(CATEGORY, ADULT)),
  },
  {
    id: "default-permissions",
    guesses: ["default-permissions-adult"],
    observe: async ({ api }) => shapeOf(await api.get(DEFAULTS, { jurisdiction: HOME })),
  },
  {
    id: "permission-fields",
    guesses: [],
    async observe({ api }) {
      const [permission] = permissionsOf((await api.get(DEFAULTS, ADULT)).body);
      if (permission === undefined) throw new Skip("The product has no permissions.");
      const ownSettings = { "permission.managedBy": null, "permission.verifiedAgeThreshold": null };
      return { ...typesOf(permission, "permission"), ...ownSettings };
    },
  },
  {
    id: "unknown-kuid",
    guesses: ["unknown-kuid"],
    observe: async (product) => ({ answer: outcomeOf(await product.check({ ...ADULT, kuid: UNKNOWN_ID })) }),
  },
  {
    id: "known-kuid",
    guesses: ["kuid-has-session", "kuid-birth-date"],
    async observe(product) {
      const session = await product.consented();
      const answer = await product.check({
        jurisdiction: ABROAD,
        age: ADULT_AGE,
        kuid: textAt(session, "kuid"),
      });
      if (at(answer.body, "status") === "PROHIBITED")
        throw new Skip(`The minimum age in ${ABROAD} keeps the child out.`);
      const keeps = (field: string): boolean => at(answer.body, `session.${field}`) === at(session, field);
      return {
        answer: outcomeOf(answer),
        status: factAt(answer.body, "status"),
        "keeps the session": keeps("sessionId"),
        "keeps its jurisdiction": keeps("jurisdiction"),
        "keeps its birth date": keeps("dateOfBirth"),
      };
    },
  },
  {
    id: "age-assurance",
    guesses: ["assurance-has-no-code"],
    async observe(product) {
      const check = await product.unprovedAdult();
      const code = await product.api.post("/challenge/generate-otp", { challengeId: challengeIdOf(check) });
      return { ...shapeOf(check.answer), "generate-otp": outcomeOf(code) };
    },
  },
];
