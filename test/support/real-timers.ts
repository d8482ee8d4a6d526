import { afterAll, vi } from "vitest";

// Vitest has no option for this, and the worker's next file would inherit fake timers.
afterAll(() => void vi.useRealTimers());
