import { hash, randomUUID } from "node:crypto";
import { uuidFrom } from "../lib/uuid.js";

const CODE_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/** Every id is a hash of a seed and a counter, so the same seed and calls give the same ids. */
export class IdSource {
  /** Put back after a refusal, which must change nothing. */
  drawn = 0;
  readonly #prefix: string;
  readonly #reserved = new Set<string>();

  /** The epoch rises each time saved data is reopened, so a fixed seed never repeats a stored id. */
  constructor(seed: string | undefined, epoch: number) {
    this.#prefix = `${seed ?? randomUUID()}:${epoch}:`;
  }

  hex(): string {
    this.drawn += 1;
    return hash("sha256", this.#prefix + this.drawn);
  }

  /** An id that a user fixed may have been copied from a run with the same seed, and must not be drawn again. */
  reserve(id: string): void {
    this.#reserved.add(id);
  }

  uuid(): string {
    const id = uuidFrom(this.hex());
    return this.#reserved.has(id) ? this.uuid() : id;
  }

  oneTimePassword(): string {
    const hex = this.hex();
    let code = "";
    for (let at = 0; at < 36; at += 6) {
      code += CODE_ALPHABET[Number.parseInt(hex.slice(at, at + 6), 16) % CODE_ALPHABET.length];
    }
    return code;
  }
}
