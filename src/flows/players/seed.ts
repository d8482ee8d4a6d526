import { Refusal } from "../../lib/refusal.js";
import { fixedIdsOf } from "../../rules/seed/players.js";
import type { SeedPlayer } from "../../schemas/seed.js";
import type { World } from "../../world/world.js";
import { createPlayer, findTakenIds } from "./create.js";

/** What tells a seed's players apart from one start to the next, wherever in the list they move. */
function keysOf(players: readonly SeedPlayer[]): string[] {
  const counts = new Map<string, number>();
  return players.map((player) => {
    const { age, dateOfBirth, jurisdiction, approverEmail, mode } = player;
    const child =
      fixedIdsOf(player)[0]?.[0] ?? [age ?? dateOfBirth, jurisdiction, approverEmail, mode].join(" ");
    counts.set(child, (counts.get(child) ?? 0) + 1);
    return `${child} ${counts.get(child)}`;
  });
}

/**
 * Makes each of a seed's players once in the life of a database, so one that was changed or deleted stays so.
 * The seed has been checked, but its products or the date may differ by now. Returns why some were left out.
 */
export function seedPlayers(world: World, players: readonly SeedPlayer[]): string[] {
  const made = new Set(world.seededPlayers);
  const keys = keysOf(players);
  const leftOut: string[] = [];
  for (const [id] of players.flatMap(fixedIdsOf)) world.ids.reserve(id);
  for (const [index, player] of players.entries()) {
    const key = keys[index] ?? "";
    if (made.has(key)) continue;
    try {
      if (findTakenIds(world, player).length === 0) createPlayer(world, player);
      made.add(key);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      leftOut.push(`players[${index}] of the seed is left out: ${error.message}`);
    }
  }
  if (made.size > world.seededPlayers.length) world.recordSeededPlayers([...made]);
  return leftOut;
}
