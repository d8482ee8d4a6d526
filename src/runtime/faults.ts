import { LIMITS } from "../lib/limits.js";
import { nearestOf } from "../lib/normalise.js";
import { invalidField } from "../lib/parse.js";
import { invalidInput, notFound, quoted } from "../lib/refusal.js";
import type { Fault, FaultInput } from "../schemas/faults.js";

function refuseNonsense(input: FaultInput, apiPaths: readonly string[]): void {
  const { path, status, drop, delayMs, webhook } = input;
  if (webhook !== undefined) {
    if (path !== undefined || status !== undefined || drop !== undefined) {
      throw invalidField("webhook", "a fault of deliveries takes no path, status or drop");
    }
    if (delayMs !== undefined && webhook !== "delay")
      throw invalidField("delayMs", `a ${webhook} fault takes none`);
    return;
  }
  if (path === undefined) throw invalidInput("One of path or webhook must be provided");
  // A fault on a mistyped path would never fire, and the test that relies on it would prove nothing.
  if (!apiPaths.includes(path)) {
    throw invalidField(
      "path",
      `${quoted(path)} is no API method; the nearest is ${nearestOf(path, apiPaths)}`,
    );
  }
  if (status !== undefined && drop) throw invalidInput("Provide either status or drop, not both");
  if (status === undefined && !drop && delayMs === undefined) {
    throw invalidInput("One of status, drop or delayMs must be provided");
  }
}

/** Failures that a test has asked for. The oldest one that matches applies. */
export class Faults {
  #faults: Fault[] = [];
  #lastId = 0;

  get isEmpty(): boolean {
    return this.#faults.length === 0;
  }

  list(): Fault[] {
    return this.#faults.map((fault) => ({ ...fault }));
  }

  add(input: FaultInput, apiPaths: readonly string[]): Fault {
    refuseNonsense(input, apiPaths);
    if (this.#faults.length >= LIMITS.faults)
      throw invalidInput(`There are already ${LIMITS.faults} faults; delete some`);
    this.#lastId += 1;
    const fault = { id: this.#lastId, ...input };
    this.#faults.push({ ...fault });
    return fault;
  }

  delete(id: number): void {
    if (!this.#faults.some((fault) => fault.id === id)) throw notFound(`There is no fault ${id}`);
    this.#faults = this.#faults.filter((fault) => fault.id !== id);
  }

  clear(): void {
    this.#faults = [];
  }

  /** Uses up one of a fault's `times`. With no path, it looks for a fault of deliveries. */
  take(path: string | undefined, productId: number | undefined): Fault | undefined {
    const fault = this.#faults.find(
      (each) => each.path === path && (each.productId ?? productId) === productId,
    );
    if (fault?.times === undefined) return fault;
    fault.times -= 1;
    if (fault.times === 0) this.delete(fault.id);
    return fault;
  }
}
