import { unwatchFile, watchFile } from "node:fs";
import { resolve } from "node:path";
import { storageCauseOf } from "../db/open.js";
import { messageOf } from "../lib/refusal.js";
import { clearTimeout, setTimeout } from "../lib/timers.js";
import { removesAnything } from "../seed/changes.js";
import { readSeedFile } from "../seed/file.js";
import type { Instance } from "./instance.js";

const POLL_MS = 100;
const QUIET_MS = 200;
/** The first half of a file can be a valid seed, and what a removal deletes does not come back. */
const QUIET_BEFORE_REMOVAL_MS = 2_000;

/**
 * Applies the seed file again once it has changed and then been left alone. Returns what stops that.
 * Unlike `fs.watch`, polling the path follows a rename and a symbolic link, and works in a container's mount.
 */
export function watchSeedFile(file: string, instance: Instance): () => void {
  const path = resolve(file);
  let timer: NodeJS.Timeout | undefined;
  let hasFailed = false;

  function apply(mayRemove: boolean): void {
    const { world, log } = instance;
    try {
      const seed = readSeedFile(path, world.settings.now);
      if (!mayRemove && removesAnything(world.seed, seed)) {
        timer = setTimeout(apply, QUIET_BEFORE_REMOVAL_MS - QUIET_MS, true);
        return;
      }
      const isSame = JSON.stringify(seed) === JSON.stringify(world.seed);
      const changes = isSame ? [] : instance.applySeed(seed);
      if (!isSame || hasFailed) log.info(`Applied ${file}: ${changes.join("; ") || "nothing changed"}.`);
      hasFailed = false;
    } catch (error) {
      hasFailed = true;
      for (const line of (storageCauseOf(error) ?? messageOf(error)).split("\n")) {
        log.error(`The seed was not applied. ${line}`);
      }
    }
  }

  function onChange(): void {
    clearTimeout(timer);
    timer = setTimeout(apply, QUIET_MS, false);
  }

  watchFile(path, { interval: POLL_MS }, onChange);
  // It may have changed since the start read it.
  onChange();
  return () => {
    unwatchFile(path, onChange);
    clearTimeout(timer);
  };
}
