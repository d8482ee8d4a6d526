import { type Gate, gateAt, type Need, needOf } from "../rules/access.js";
import { ageOn } from "../rules/ages.js";
import type { Mode } from "../schemas/primitives.js";
import type { AgeVerification } from "../schemas/session.js";
import type { World } from "../world/world.js";

interface Location {
  readonly productId: number;
  readonly mode: Mode;
  readonly jurisdiction: string;
}

/** A session as it is, or as it would be. */
interface Candidate extends Location {
  readonly dateOfBirth: string;
  readonly consented: boolean;
  readonly ageVerification?: AgeVerification | null | undefined;
}

export function ageOf(world: World, subject: { readonly dateOfBirth: string }): number {
  return ageOn(subject.dateOfBirth, world.clock.today());
}

export function gateOf(world: World, { productId, mode, jurisdiction }: Location): Gate {
  const catalog = world.catalog.in(mode);
  return gateAt(catalog.product(productId), jurisdiction, (id) => catalog.product(id));
}

export function needFor(world: World, candidate: Candidate): Need {
  return needOf(gateOf(world, candidate), {
    age: ageOf(world, candidate),
    consented: candidate.consented,
    verifiedAge: candidate.ageVerification?.verifiedAge,
  });
}

/** Whether a session that exists may have this age and place. Age assurance is asked for only at the gate. */
export function mayContinue(world: World, candidate: Candidate): boolean {
  const need = needFor(world, candidate);
  return need === "nothing" || need === "assurance";
}
