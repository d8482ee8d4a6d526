import { accessAgeOf, ageOn, bornAgo, CONSENT_TYPES, readSignal, withEssential } from "./contract.js";

/**
 * What the test knows from its own calls. The mock is asked what exists, but never who owns it, who began it,
 * who consented to it or what was proved.
 *
 * An operation reports a step, whose fields say what it did:
 * - `product`, `mode`, `initiator`: as whom it ran, or whose challenge or session it was about;
 * - `kuid`, `sessionId`, `challenge`, `widget`, `verification`: what it was about;
 * - `jurisdiction`, `claimed`, `signal`: what a gate was told;
 * - `approval`: an adult said yes, keeping `productIds` (default: all), and perhaps with a date `correctedTo`;
 * - `finding`: a check of the age found `age`, from a document if `isExact`;
 
 * - `mayChangePlayer`, `mayChangeAll`: it may change any session of the `kuid`, or any at all.
 *
 * Products are held by reference, so one that takes a deleted product's id is never mistaken for it.
 */
export class Model {
  products = new Map();
  challenges = new Map();
  sessions = new Map();
  /** `dateOfBirth` is unset while the contract leaves it open. */
  players = new Map();
  verifications = new Map();
  widgets = [];
  /** The recipient of each event so far, by its URL and body. */
  addressed = new Map();
  #dates = 0;

  constructor(products, now) {
    this.now = now;
    for (const product of products) {
      this.products.set(product.id, { ...product, essential: this.products.get(product.essentialProductId) });
    }
  }

  get today() {
    return this.now.slice(0, 10);
  }

  ageOf = (dateOfBirth) => ageOn(this.today, dateOfBirth);
  exists = (product) => product !== undefined && this.products.get(product.id) === product;
  livingSessions = () => [...this.sessions.values()].filter(({ isGone }) => !isGone);
  sessionsOf = (kuid) => this.livingSessions().filter((session) => kuid && session.kuid === kuid);
  sessionOf = (kuid, product) => this.sessionsOf(kuid).find((session) => session.product === product);

  /** No two are alike, so a date shows where it came from. */
  newBirthDate(age) {
    return bornAgo(this.today, age, 1 + ((this.#dates++ * 37) % 360));
  }

  replaceProduct(old, product) {
    this.products.set(old.id, product);
    for (const subjects of [this.challenges, this.sessions, this.verifications]) {
      for (const [id, subject] of subjects) if (subject.product === old) subjects.delete(id);
    }
    this.widgets = this.widgets.filter((widget) => widget.product !== old);
  }

  /** A signal as it stands now: a verification counts while it is passed and not revoked. */
  signalIn({ signal, jurisdiction, product, mode }) {
    const named = this.verifications.get(signal?.verificationId);
    const isOwn = named?.product.organizationId === product?.organizationId && named?.mode === mode;
    return readSignal(signal, jurisdiction, isOwn && !named?.isRevoked ? named?.provedAge : undefined);
  }

  /** The birth date that a platform's signal imposes, if it is stricter than the player's. */
  signalledDateIn(step) {
    const { age } = this.signalIn(step);
    const own = step.kuid ? this.players.get(step.kuid)?.dateOfBirth : step.claimed;
    return own && age < this.ageOf(own) ? bornAgo(this.today, age) : undefined;
  }

  /** The date that a parent is asked to confirm, if the contract settles it. */
  dateShownFor({ sessionId, kuid, product, requested, signalledDate, claimed, isStale }) {
    const session = this.sessions.get(sessionId) ?? this.sessionOf(kuid, product);
    if (session && !requested) return session.read.dateOfBirth;
    if (isStale) return undefined;
    return signalledDate ?? (kuid ? this.players.get(kuid)?.dateOfBirth : claimed);
  }

  /** The products that an approval covers. An upgrade asks about permissions, and covers none. */
  approvedIn({ challenge, approval }) {
    if (!approval || challenge.status !== "PASS" || !CONSENT_TYPES.includes(challenge.type)) return [];
    const { product, requested } = challenge;
    const offered = requested ?? product.bundledProductIds.map((id) => this.products.get(id));
    const kept = offered.filter(({ id }) => approval.productIds?.includes(id) ?? true);
    return [product, ...kept].filter(this.exists).flatMap(withEssential);
  }

  /** Takes in what exists after a step. Gives each session as it read before and after, and each challenge's earlier status. */
  record(step, { challenges, sessions, events }) {
    const statusesBefore = new Map([...this.challenges].map(([id, { status }]) => [id, status]));
    const origin = step.challenge ?? { ...step, signalledDate: this.signalledDateIn(step) };
    const storedDate = this.players.get(step.kuid)?.dateOfBirth;
    for (const read of challenges) this.#recordChallenge(step, origin, read);
    const changes = this.#recordSessions(step, sessions);
    const consented = this.#recordConsent(step, changes, events);
    this.#recordPlayers(step, changes);
    return { origin, storedDate, statusesBefore, changes, consented };
  }

  #recordChallenge(step, origin, { id, type, status, productId }) {
    if (!this.challenges.has(id)) {
      // Each further product of an approval gets a challenge of its own, which nobody began.
      const further = { product: this.products.get(productId), mode: step.mode };
      this.challenges.set(id, { ...(step.approval ? further : origin), id, type });
      if (step.widget && !step.approval) step.widget.challenge = this.challenges.get(id);
    }
    this.challenges.get(id).status = status;
  }

  #recordSessions(step, reads) {
    for (const { id, productId } of reads.filter(({ id }) => !this.sessions.has(id))) {
      const product = this.products.get(productId);
      const initiator = product === step.product ? step.initiator : undefined;
      this.sessions.set(id, { id, product, mode: step.mode, initiator, hasConsent: false });
      if (step.widget && !step.challenge) step.widget.sessionId = id;
    }
    return this.livingSessions().map((session) => {
      const [before, after] = [session.read, reads.find(({ id }) => id === session.id)];
      Object.assign(session, after ? { read: after, kuid: after.kuid } : { isGone: true });
      return { session, before, after };
    });
  }

  /** A product that has a session already is left out of the page, unless the challenge is about that product. */
  #recordConsent(step, changes, events) {
    const approved = this.approvedIn(step);
    // The caller of a bulk request is asked for only if a correction would otherwise end its session.
    const needsConsent = ({ product, read }) =>
      this.ageOf(read.dateOfBirth) < accessAgeOf(product, read.jurisdiction);
    const isAsked = (session) =>
      session.product === step.product &&
      (!step.challenge.requested || (step.mayChangePlayer && !session.hasConsent && needsConsent(session)));
    const consented = changes
      .filter(({ session, after }) => after && approved.includes(session.product))
      .filter(({ session }) => events.some(({ body }) => body.data.sessionId === session.id))
      .filter(({ session, before }) => !before || isAsked(session));
    for (const { session } of consented) session.hasConsent = true;
    return consented;
  }

  #recordPlayers({ kuid, challenge, approval, mayChangePlayer }, changes) {
    const player = this.players.get(kuid);
    if (player && mayChangePlayer) {
      player.dateOfBirth = challenge.status === "PASS" ? approval.correctedTo : undefined;
      for (const each of this.challenges.values())
        each.isStale ||= each.kuid === kuid && !!each.signalledDate;
    }
    for (const { after } of changes) {
      if (!after?.kuid || this.players.has(after.kuid)) continue;
      this.players.set(after.kuid, { kuid: after.kuid, mode: after.mode, dateOfBirth: after.dateOfBirth });
    }
  }
}
