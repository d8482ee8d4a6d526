import type { SessionRow } from "../../db/tables.js";
import { invalidFields } from "../../lib/parse.js";
import type { Problem } from "../../lib/refusal.js";
import { playerManaged } from "../../rules/permissions.js";
import { fixedIdsOf, planPlayer } from "../../rules/seed/players.js";
import type { SeedPlayer } from "../../schemas/seed.js";
import type { World } from "../../world/world.js";
import { ageOf } from "../access.js";
import { essentialNames } from "../consent/offer.js";
import { linkToParent, recordPlayer } from "../sessions/players.js";
import { createSession, setGuardianChoice, turnOn } from "../sessions/sessions.js";

export function findTakenIds({ store }: World, player: SeedPlayer): Problem[] {
  return fixedIdsOf(player)
    .filter(
      ([id], index, all) =>
        all.findIndex(([other]) => other === id) < index || store.players.find(id) || store.sessions.find(id),
    )
    .map(([id, path]) => ({ path, message: `the id ${id} is taken` }));
}

/** Stores what a parent's approval would have, but with no challenge and no event. It checks before it writes. */
export function createPlayer(world: World, given: SeedPlayer): { kuid: string; sessions: SessionRow[] } {
  const { store } = world;
  const { mode, jurisdiction, approverEmail } = given;
  const catalog = world.catalog.in(mode);
  const plan = planPlayer(given, (id) => catalog.findProduct(id), world.clock.today());
  const problems = plan.ok ? findTakenIds(world, given) : plan.problems;
  if (!plan.ok || problems.length > 0) throw invalidFields(problems);

  for (const [id] of fixedIdsOf(given)) world.ids.reserve(id);
  const { dateOfBirth } = plan.value;
  const player = recordPlayer(world, { kuid: null, newKuid: given.kuid, mode, dateOfBirth, approverEmail });
  const child = {
    kuid: player.id,
    mode,
    jurisdiction,
    dateOfBirth,
    ageSource: "confirmed",
    consented: true,
  } as const;
  const products = plan.value.sessions.map(({ productId }) => catalog.product(productId));

  const sessions = plan.value.sessions.map(({ productId, sessionId, initiatorId = null, permissions }) => {
    const session = linkToParent(
      world,
      createSession(world, { ...child, productId, sessionId, initiatorId }),
      player,
    );
    const place = catalog.placeOf(session);
    const own = place.permissions;
    // Each product is approved together with its essential one.
    const imposed = products
      .filter(({ id, essentialProductId }) => id === productId || essentialProductId === productId)
      .flatMap((product) => essentialNames(catalog, product));
    const required = own
      .filter(({ name, essential }) => !essential && imposed.includes(name))
      .map(({ name }) => name);
    const bound = store.sessions.update(session, { choices: { ...session.choices, required } });
    const chosen = setGuardianChoice(world, bound, permissions ?? own.map(({ name }) => name));
    const ofPlayer = playerManaged(place, ageOf(world, child)).filter((name) => permissions?.includes(name));
    return turnOn(world, chosen, ofPlayer);
  });
  return { kuid: player.id, sessions };
}
