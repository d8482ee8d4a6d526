import type { Api } from "./api.js";
import type { Answer } from "./connection.js";
import { at, Skip, textAt } from "./facts.js";

export const HOME = "US-CA";
/** Where a player moves to. */
export const ABROAD = "FR";
export const ADULT_AGE = 35;
export const ADULT = { jurisdiction: HOME, age: ADULT_AGE };
/** A well-formed id that names nothing. */
export const UNKNOWN_ID = "00000000-0000-4000-8000-000000000000";
export const ADULTS_ONLY = { criteria: { ageCategory: "ADULT" } };
const ASSURANCE = "CHALLENGE_AGE_GATE_AGE_ASSURANCE";

/** Where an adult is tried, until one is let in or is asked for proof, whichever a probe needs. */
const ADULT_PLACES = [HOME, "GB", "DE", "AU", "BR"];
/** Germany's consent age is high enough for a product whose minimum age is 13. */
const CHILD_PLACES = [HOME, "DE"];
const SESSION_READS = 8;

export interface Player {
  readonly jurisdiction: string;
  readonly age: number;
}

export interface Check {
  readonly player: Player;
  readonly answer: Answer;
}

export interface Approval {
  readonly challengeId: string;
  readonly decision: Answer;
  readonly status: Answer;
}

export function challengeIdOf({ answer }: Pick<Check, "answer">): string {
  return textAt(answer.body, "challenge.challengeId");
}

export function sessionIdOf({ answer }: Pick<Check, "answer">): string {
  return textAt(answer.body, "session.sessionId");
}

/** The session in an answer, whether or not it is wrapped. */
export function sessionIn({ body }: Answer): unknown {
  return at(body, "session") ?? body;
}

export function permissionsOf(holder: unknown): unknown[] {
  const permissions = at(holder, "permissions");
  return Array.isArray(permissions) ? permissions : [];
}

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

function onceEach(ask: (jurisdiction: string) => Promise<Answer>): (jurisdiction: string) => Promise<Answer> {
  const answers = new Map<string, Promise<Answer>>();
  return (jurisdiction) => {
    const answer = answers.get(jurisdiction) ?? ask(jurisdiction);
    answers.set(jurisdiction, answer);
    return answer;
  };
}

/**
 * The key's product on one server. It finds made-up players that suit the product's own settings, or skips the
 * probe that needs one. Its fields are records that probes share, each made on first use.
 */
export class Product {
  constructor(
    readonly api: Api,
    readonly target: string | undefined,
  ) {}

  readonly requirements = onceEach((jurisdiction) =>
    this.api.get("/age-gate/get-requirements", { jurisdiction }),
  );

  readonly #adultIn = onceEach((jurisdiction) => this.check({ jurisdiction, age: ADULT_AGE }));

  /** An adult whom the gate does not ask for proof. */
  readonly adult = once(() =>
    this.#findAdult(
      (body) => at(body, "status") !== "PROHIBITED" && at(body, "challenge.type") !== ASSURANCE,
      "The product lets no adult in on their word, in the places tried.",
    ),
  );

  readonly unprovedAdult = once(() =>
    this.#findAdult(
      (body) => at(body, "challenge.type") === ASSURANCE,
      "The product has no automatic age assurance in the places tried.",
    ),
  );

  /** A child just below the consent age, whose challenge stays open. */
  readonly child = once(() => this.findChild(undefined));

  /** Another such child, with consent. */
  readonly approval = once(() => this.approveNewChild());

  readonly consented = once(async () => this.sessionAfter(await this.approval()));

  readonly verification = once(() => this.startVerification());

  /** The target's id, if the server lets this key act for it. */
  readonly usableTarget = once(async () => {
    const { status } = await this.targetCheck();
    if (status === 403) throw new Skip("The key does not belong to an Account System Product.");
    if (status !== 200) throw new Skip(`The server refused the target with ${status}. Check its id.`);
    return this.target;
  });

  readonly targetCheck = once(async () => {
    if (this.target === undefined) throw new Skip("It needs --target.");
    return this.check(ADULT, this.target);
  });

  async age(jurisdiction: string, name: "digitalConsentAge" | "civilAge" | "minimumAge"): Promise<number> {
    const age = at((await this.requirements(jurisdiction)).body, name);
    if (typeof age !== "number") throw new Skip(`The requirements for ${jurisdiction} had no ${name}.`);
    return age;
  }

  /** A product, or its essential product, can close a market with a minimum age that nobody has. */
  async skipIfClosed(jurisdiction: string): Promise<void> {
    if (at((await this.#adultIn(jurisdiction)).body, "status") === "PROHIBITED")
      throw new Skip(`The minimum age in ${jurisdiction} keeps adults out.`);
  }

  check(body: object, target?: string): Promise<Answer> {
    return this.api.post("/age-gate/check", body, { target });
  }

  async newAdult(): Promise<Check> {
    const { player } = await this.adult();
    return { player, answer: await this.check(player) };
  }

  /** A player of exactly the consent age, who gets a session with no parent. */
  async newYouth(): Promise<Check> {
    const player = { jurisdiction: HOME, age: await this.age(HOME, "digitalConsentAge") };
    const answer = await this.check(player);
    if (at(answer.body, "status") === "PASS") return { player, answer };
    throw new Skip(`The product does not let a player of the consent age straight in, in ${HOME}.`);
  }

  async findChild(target: string | undefined): Promise<Check> {
    for (const jurisdiction of CHILD_PLACES) {
      const player = { jurisdiction, age: (await this.age(jurisdiction, "digitalConsentAge")) - 1 };
      if (player.age < 0) continue;
      const answer = await this.check(player, target);
      if (at(answer.body, "status") !== "PROHIBITED") return { player, answer };
    }
    throw new Skip("The minimum age keeps out every child who would need consent, in the places tried.");
  }

  /** It gives no approver's address, so that no mail can follow. */
  decide(challengeId: string, status: "PASS" | "FAIL", player: Player): Promise<Answer> {
    return this.api.post("/test/set-challenge-status", { challengeId, status, ...player });
  }

  async approve(challengeId: string, player: Player): Promise<Approval> {
    const decision = await this.decide(challengeId, "PASS", player);
    return { challengeId, decision, status: await this.api.get("/challenge/get-status", { challengeId }) };
  }

  /** `correction` is what the parent says in place of the child's claim. */
  async approveNewChild(correction: Partial<Player> = {}): Promise<Approval> {
    const { player } = await this.child();
    return this.approve(challengeIdOf({ answer: await this.check(player) }), { ...player, ...correction });
  }

  /** The session of a passed challenge. k-ID may need a moment before it has one. */
  async sessionAfter({ status }: Approval): Promise<unknown> {
    const sessionId = textAt(status.body, "sessionId");
    for (let reads = 0; reads < SESSION_READS; reads += 1) {
      const answer = await this.api.get("/session/get", { sessionId });
      if (answer.status === 200) return sessionIn(answer);
    }
    throw new Skip("The session of a passed challenge could not be read.");
  }

  /** It names no subject, so that no mail can follow. Nobody opens the link, so no provider is asked. */
  async startVerification(
    fields: object = ADULTS_ONLY,
    method = "perform-access-age-verification",
  ): Promise<Answer> {
    const answer = await this.api.post(`/age-verification/${method}`, { jurisdiction: HOME, ...fields });
    if (answer.status === 403) throw new Skip("The product may not use this kind of age verification.");
    return answer;
  }

  async #findAdult(suits: (body: unknown) => boolean, otherwise: string): Promise<Check> {
    for (const jurisdiction of ADULT_PLACES) {
      const answer = await this.#adultIn(jurisdiction);
      if (suits(answer.body)) return { player: { jurisdiction, age: ADULT_AGE }, answer };
    }
    throw new Skip(otherwise);
  }
}
