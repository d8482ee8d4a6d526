import type { Answer } from "../connection.js";
import { at, factAt, outcomeOf, Skip, shapeOf, textAt, typesOf } from "../facts.js";
import type { Probe } from "../probe.js";
import {
  ABROAD,
  challengeIdOf,
  HOME,
  type Product,
  permissionsOf,
  sessionIdOf,
  sessionIn,
} from "../product.js";
import { DEFAULTS } from "./age-gate.js";

const MOVE = "/session/update-jurisdiction";

function namesWhere(holder: unknown, managedBy: string, enabled: boolean): string[] {
  return permissionsOf(holder)
    .filter((each) => at(each, "managedBy") === managedBy && at(each, "enabled") === enabled)
    .filter((each) => !at(each, "verifiedAgeThreshold"))
    .map((each) => textAt(each, "name"));
}

export function permissionName(session: unknown, managedBy: "PLAYER" | "GUARDIAN", enabled: boolean): string {
  const [name] = namesWhere(session, managedBy, enabled);
  if (name !== undefined) return name;
  throw new Skip(
    `The player has no ${managedBy.toLowerCase()}-managed permission that is ${enabled ? "on" : "off"}.`,
  );
}

export function upgrade(
  { api }: Product,
  session: unknown,
  name: string,
  more: object = {},
): Promise<Answer> {
  const sessionId = textAt(session, "sessionId");
  return api.post("/session/upgrade", { sessionId, requestedPermissions: [{ name }], ...more });
}

/** The guardian-managed permissions that are on before a guardian has chosen any. */
async function essentialNames(product: Product): Promise<string[]> {
  const defaults = await product.api.get(DEFAULTS, { ...(await product.child()).player });
  return namesWhere(defaults.body, "GUARDIAN", true);
}

function hasOn(session: unknown, names: readonly string[]): boolean {
  return names.every((name) => namesWhere(session, "GUARDIAN", true).includes(name));
}

export const sessionProbes: readonly Probe[] = [
  {
    id: "session-get",
    guesses: ["session-get-shape"],
    async observe(product) {
      const answer = await product.api.get("/session/get", { sessionId: sessionIdOf(await product.adult()) });
      const isWrapped = sessionIn(answer) !== answer.body;
      return { answer: outcomeOf(answer), "is wrapped": isWrapped, ...typesOf(sessionIn(answer), "session") };
    },
  },
  {
    id: "session-etag",
    guesses: [],
    async observe(product) {
      const adult = await product.adult();
      const query = { sessionId: sessionIdOf(adult), etag: textAt(adult.answer.body, "session.etag") };
      return { answer: outcomeOf(await product.api.get("/session/get", query)) };
    },
  },
  {
    id: "session-just-made",
    guesses: [],
    async observe(product) {
      const sessionId = textAt((await product.approveNewChild()).status.body, "sessionId");
      return { answer: outcomeOf(await product.api.get("/session/get", { sessionId })) };
    },
  },
  {
    id: "child-session",
    guesses: [],
    observe: async (product) => typesOf(await product.consented(), "session"),
  },
  {
    id: "session-id-and-kuid",
    guesses: ["session-id-over-kuid"],
    async observe(product) {
      const sessionId = sessionIdOf(await product.adult());
      const answer = await product.api.get("/session/get", {
        sessionId,
        kuid: textAt(await product.consented(), "kuid"),
      });
      return {
        answer: outcomeOf(answer),
        "ignores the kuid": at(sessionIn(answer), "sessionId") === sessionId,
      };
    },
  },
  {
    id: "essential-permissions",
    guesses: ["set-status-grants"],
    async observe(product) {
      const names = await essentialNames(product);
      if (names.length === 0)
        throw new Skip("The product has no essential permission that a guardian manages.");
      return { "are granted": hasOn(await product.consented(), names) };
    },
  },
  {
    id: "upgrade-by-guardian",
    guesses: ["upgrade-challenge-type", "set-status-grants"],
    async observe(product) {
      const session = await product.sessionAfter(await product.approveNewChild());
      const name = permissionName(session, "GUARDIAN", false);
      const answer = await upgrade(product, session, name);
      if (at(answer.body, "challenge") === undefined) return shapeOf(answer);
      await product.decide(challengeIdOf({ answer }), "PASS", (await product.child()).player);
      const after = sessionIn(
        await product.api.get("/session/get", { sessionId: textAt(session, "sessionId") }),
      );
      return { ...shapeOf(answer), "its pass grants it": hasOn(after, [name]) };
    },
  },
  {
    id: "upgrade-gives-kuid",
    guesses: ["upgrade-not-consent"],
    async observe(product) {
      const youth = await product.newYouth();
      const session = sessionIn(youth.answer);
      const answer = await upgrade(product, session, permissionName(session, "GUARDIAN", false));
      const after = await product.sessionAfter(
        await product.approve(challengeIdOf({ answer }), youth.player),
      );
      return { "has a kuid": typeof at(after, "kuid") === "string" };
    },
  },
  {
    id: "upgrade-by-player",
    guesses: ["upgrade-without-challenge"],
    async observe(product) {
      const session = sessionIn((await product.adult()).answer);
      return shapeOf(await upgrade(product, session, permissionName(session, "PLAYER", true)));
    },
  },
  {
    id: "unknown-permission",
    guesses: ["unknown-permission"],
    observe: async (product) => ({
      answer: outcomeOf(
        await upgrade(product, at((await product.adult()).answer.body, "session"), "made-up-by-kid-mock"),
      ),
    }),
  },
  {
    id: "set-guardian-permissions",
    guesses: ["set-guardian-permissions"],
    async observe(product) {
      const sessionId = textAt(await product.sessionAfter(await product.approveNewChild()), "sessionId");
      const essential = await essentialNames(product);
      const body = { sessionId, enabledPermissions: [] };
      const answer = await product.api.post("/session/set-guardian-managed-permissions", body);
      const alias = await product.api.post("/session/set-guardian-managed-session-permissions", body);
      return {
        ...shapeOf(answer),
        "essential ones stay on": essential.length > 0 ? hasOn(sessionIn(answer), essential) : null,
        "the path's other spelling": outcomeOf(alias),
      };
    },
  },
  {
    id: "move",
    guesses: ["jurisdiction-move"],
    async observe(product) {
      await product.skipIfClosed(ABROAD);
      const answer = await product.api.post(MOVE, {
        sessionId: sessionIdOf(await product.newAdult()),
        jurisdiction: ABROAD,
      });
      return { ...shapeOf(answer), "moves at once": at(sessionIn(answer), "jurisdiction") === ABROAD };
    },
  },
  {
    id: "move-that-needs-consent",
    guesses: ["jurisdiction-move", "later-move"],
    async observe(product) {
      const youth = await product.newYouth();
      const there = await product.check({ ...youth.player, jurisdiction: "DE" });
      if (at(there.body, "challenge.type") !== "CHALLENGE_PARENTAL_CONSENT")
        throw new Skip(`A player of the consent age in ${HOME} is not asked for consent in DE.`);
      const sessionId = sessionIdOf(youth);
      const answer = await product.api.post(MOVE, { sessionId, jurisdiction: "DE" });
      const facts = { answer: outcomeOf(answer), type: factAt(answer.body, "challenge.type") };
      if (at(answer.body, "challenge") === undefined) return facts;
      await product.api.post(MOVE, { sessionId, jurisdiction: HOME });
      const first = await product.api.get("/challenge/get-status", {
        challengeId: challengeIdOf({ answer }),
      });
      return { ...facts, "after a second move": factAt(first.body, "status") };
    },
  },
  {
    id: "session-delete",
    guesses: ["session-delete", "empty-answers"],
    async observe(product) {
      const sessionId = sessionIdOf(await product.newAdult());
      const answer = await product.api.post("/session/delete", { sessionId });
      return {
        ...shapeOf(answer),
        "a later get": outcomeOf(await product.api.get("/session/get", { sessionId })),
      };
    },
  },
];
