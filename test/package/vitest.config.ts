import { defineConfig } from "vitest/config";

// Apart from the suite, because it needs the registry, and because packing rebuilds dist under running tests.
export default defineConfig({
  test: {
    include: ["test/package/*.check.ts"],
    globalSetup: "test/package/pack.ts",
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
