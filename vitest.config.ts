import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { SlowFirstSequencer } from "./test/support/sequencer.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    globalSetup: "test/support/build.ts",
    // The default spares a core. One more than the cores is quicker, as many tests wait for a browser or a process.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirstSequencer },
    // Each worker loads the source and its dependencies once, and keeps one Chromium, for all of its files.
    isolate: false,
    // Files therefore share globals, so what one test replaces is put back before the next.
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    setupFiles: "test/support/real-timers.ts",
    // Generous, because no test is about speed and CI machines can be slow.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
