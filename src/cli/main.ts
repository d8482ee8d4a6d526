import { SetupError } from "../lib/refusal.js";
import { createProgram } from "./program.js";
import { complain, outliveReaders } from "./terminal.js";

outliveReaders();
createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    // Anything else is a fault of ours, and its stack belongs in the report.
    if (!(error instanceof SetupError)) throw error;
    complain(error.message);
    process.exitCode = 1;
  });
