import { invalidInput } from "../lib/refusal.js";
import type { ClockChange, ClockReading } from "../schemas/control.js";
import type { Dispatcher } from "../webhooks/dispatcher.js";
import { LATEST_TIME } from "../world/clock.js";
import type { World } from "../world/world.js";

export function readClock({ clock }: World): ClockReading {
  return { now: clock.iso(), frozen: clock.state.frozen };
}

/** The clock jumps in one step. The retries that it passes follow, each dated as if it had been on time. */
export async function moveClock(
  world: World,
  dispatcher: Dispatcher,
  { advanceSeconds, now, frozen }: ClockChange,
  wasReplaced: () => boolean,
): Promise<ClockReading> {
  const { clock } = world;
  if (advanceSeconds !== undefined && now !== undefined)
    throw invalidInput("Provide either advanceSeconds or now, not both");
  if (advanceSeconds === undefined && now === undefined && frozen === undefined) {
    throw invalidInput("One of advanceSeconds, now or frozen must be provided");
  }
  const targetFrom = (start: number): number =>
    now === undefined ? start + Math.round((advanceSeconds ?? 0) * 1000) : Date.parse(now);
  const refuseIfReplaced = (): void => {
    if (wasReplaced()) throw invalidInput("The mock was reset or stopped while its clock was moving");
  };
  const asked = clock.now();
  if (targetFrom(asked) >= LATEST_TIME) throw invalidInput("The clock cannot be moved beyond the year 8999");

  // Attempts that are under way belong before the jump, and their failures set the retries that it passes.
  if (targetFrom(asked) > asked) await dispatcher.drain();
  refuseIfReplaced();
  const start = clock.now();
  world.setClock(targetFrom(start), frozen);
  await dispatcher.timers.followClock(targetFrom(start) - start);
  refuseIfReplaced();
  return readClock(world);
}
