/** `opened:<id>` is announced when that challenge is opened, `challenge:<id>` when it ends, and `session:<id>` when that session is made. */
export type Topic =
  | "catalog"
  | "clock"
  | "deliveries"
  | "attempts"
  | "emails"
  | `challenge:${string}`
  | `opened:${string}`
  | `session:${string}`;

/** Tells those who wait what a committed transaction touched. */
export class Changes {
  readonly #listeners = new Map<Topic, Set<() => void>>();

  subscribe(topic: Topic, listener: () => void): () => void {
    const listeners = this.#listeners.get(topic) ?? new Set();
    this.#listeners.set(topic, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(topic);
    };
  }

  publish(topic: Topic): void {
    for (const listener of this.#listeners.get(topic) ?? []) listener();
  }
}
