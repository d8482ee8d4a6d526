import { at, factAt, outcomeOf, Skip, shapeOf, typesOf } from "../facts.js";
import type { Probe } from "../probe.js";
import { ADULT, ADULT_AGE, HOME, sessionIn, UNKNOWN_ID } from "../product.js";
import { DEFAULTS } from "./age-gate.js";
import { permissionName, upgrade } from "./sessions.js";
import { DOCUMENT, passVerification } from "./verification.js";

const RANGE = "/age-gate/get-platform-age-range";
const VERIFIED = { name: "apple-ios", ageLow: 40, ageHigh: 50, declarationType: "governmentIDChecked" };
const CHILD = { name: "xbox", category: "child" };

export const signalProbes: readonly Probe[] = [
  {
    id: "verified-signal",
    guesses: ["signal-age-low"],
    async observe(product) {
      await product.skipIfClosed(HOME);
      const answer = await product.check({ jurisdiction: HOME, platformAgeSignal: VERIFIED });
      const verification = at(answer.body, "session.ageVerification");
      return {
        answer: outcomeOf(answer),
        ...typesOf(verification, "ageVerification"),
        "verifiedAge for 40 to 50": factAt(verification, "verifiedAge"),
      };
    },
  },
  {
    id: "platform-age-range",
    guesses: [],
    observe: async ({ api }) => shapeOf(await api.post(RANGE, { jurisdiction: HOME, platform: CHILD })),
  },
  {
    id: "range-from-category-platform",
    guesses: ["signal-categories"],
    async observe({ api }) {
      const signal = { platformName: "xbox", platformAgeLow: ADULT_AGE, platformAgeHigh: ADULT_AGE };
      const answer = await api.get(DEFAULTS, { jurisdiction: HOME, ...signal });
      return { answer: outcomeOf(answer), ageCategory: factAt(answer.body, "ageCategory") };
    },
  },
  {
    id: "empty-middle-category",
    guesses: ["signal-categories"],
    async observe(product) {
      const age = await product.age("IN", "civilAge");
      if (age !== (await product.age("IN", "digitalConsentAge")))
        throw new Skip("The consent age in IN is not the civil age.");
      const answer = await product.api.post(RANGE, {
        jurisdiction: "IN",
        platform: { ...CHILD, category: "teen" },
      });
      const isOneAge = at(answer.body, "ageLow") === age && at(answer.body, "ageHigh") === age;
      return { answer: outcomeOf(answer), "is that one age": isOneAge };
    },
  },
  {
    id: "age-conflict",
    guesses: ["signal-conflict-elsewhere"],
    async observe(product) {
      const gate = await product.check({ ...ADULT, platformAgeSignal: CHILD });
      if (gate.status === 200) throw new Skip("The product has no age-conflict detection.");
      const session = sessionIn((await product.newAdult()).answer);
      const name = permissionName(session, "PLAYER", true);
      const query = { ...ADULT, platformName: CHILD.name, platformCategory: CHILD.category };
      return {
        check: outcomeOf(gate),
        "get-default-permissions": outcomeOf(await product.api.get(DEFAULTS, query)),
        upgrade: outcomeOf(await upgrade(product, session, name, { platformAgeSignal: CHILD })),
      };
    },
  },
  {
    id: "signal-on-upgrade",
    guesses: ["signal-keeps-birth-date"],
    async observe(product) {
      const session = sessionIn((await product.newAdult()).answer);
      const name = permissionName(session, "PLAYER", true);
      const answer = await upgrade(product, session, name, { platformAgeSignal: VERIFIED });
      const isKept = at(sessionIn(answer), "dateOfBirth") === at(session, "dateOfBirth");
      return { answer: outcomeOf(answer), "keeps the birth date": isKept };
    },
  },
  {
    id: "verification-as-signal",
    guesses: ["unusable-verification"],
    async observe(product) {
      await product.skipIfClosed(HOME);
      const checkWith = async (verificationId: string): Promise<string> =>
        outcomeOf(
          await product.check({ jurisdiction: HOME, platformAgeSignal: { name: "k-id", verificationId } }),
        );
      const { id } = await passVerification(product, DOCUMENT);
      return {
        "an unknown one": await checkWith(UNKNOWN_ID),
        "a passed one": await checkWith(id),
        "the same one again": await checkWith(id),
      };
    },
  },
];
