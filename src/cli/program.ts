import { Command, Option } from "commander";
import { nearestOf } from "../lib/normalise.js";
import { quoted, SetupError } from "../lib/refusal.js";
import { withoutCredentials } from "../runtime/redaction.js";
import {
  addServerFlags,
  type Defaults,
  EACH_QUIRK,
  type Flags,
  readEachQuirk,
  readSettings,
  type Settings,
  unknownVariables,
} from "./flags.js";
import { DEFAULT_SEED_FILE } from "./seed-note.js";
import { complain } from "./terminal.js";
import { VERSION } from "./version.precomputed.js";

const SERVE_DEFAULTS: Defaults = { port: 4543, logLevel: "info" };
/** The terminal belongs to the command, so only what needs attention is logged. */
const RUN_DEFAULTS: Defaults = { port: 0, logLevel: "warn" };

function hintFor(word: string, names: readonly string[]): string {
  if (/\.(ya?ml|json)$/i.test(word)) return "Give a seed file with --seed";
  if (/^(serve|server|start)$/i.test(word)) return "To serve, give no command";
  return `The nearest is "${nearestOf(word, names)}"; to serve, give none`;
}

function refuseUnknownCommand({ args: [word], commands }: Command): void {
  if (word === undefined) return;
  const names = commands.map((command) => command.name());
  throw new SetupError(`unknown command ${quoted(word)}. ${hintFor(word, names)}.`);
}

function settingsOf(flags: Flags, defaults: Defaults): Settings {
  for (const warning of unknownVariables(process.env, defaults)) complain(warning);
  return readSettings(flags, process.env, defaults);
}

/** Each command loads its own code, so that none pays for another's. */
export function createProgram(): Command {
  const program = new Command("kid-mock")
    .description("A stateful stand-in for k-ID's API. With no command, it serves.")
    .version(VERSION, "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .enablePositionalOptions()
    .configureOutput({
      // Commander quotes an unknown option whole, and `--key=…` is a likely one.
      outputError: (text) => complain(withoutCredentials(text.replace(/^error: /, "").trimEnd())),
    });

  program
    .command("init")
    .description("write a commented seed file; never overwrites one")
    .argument("[file]", "where to write it", DEFAULT_SEED_FILE)
    .action(async (file: string) => (await import("./init.js")).init(file));

  program
    .command("validate")
    .description("check a seed file and print it normalised, as JSON")
    .argument("<file>", "a YAML or JSON seed file")
    .addOption(new Option("--now <iso>", "judge its players' ages at this time").env("KID_MOCK_NOW"))
    .action(async (file: string, flags: Flags) => (await import("./validate.js")).validate(file, flags));

  addServerFlags(program.command("run"), RUN_DEFAULTS)
    .description("serve while a command runs, and exit with its status")
    .usage("[options] -- <command...>")
    .argument("[command...]", "it is given KID_MOCK_URL and KID_MOCK_API_URL")
    .addOption(EACH_QUIRK)
    .passThroughOptions()
    .action(async (words: string[], flags: Flags) => {
      const settings = settingsOf({ ...program.opts(), ...flags }, RUN_DEFAULTS);
      process.exitCode = await (await import("./run.js")).run(
        words,
        settings,
        readEachQuirk(flags, process.env),
      );
    });

  program
    .command("compare")
    .description("probe k-ID's test mode and the mock, and report where they differ")
    .option("--url <api-url>", "the API to compare with, up to /api/v1; there is no default")
    .option("--target <product-id>", "also probe Kid-Target-Product-Id, with this product as the target")
    .option("--json", "print JSON in place of the report")
    .addHelpText(
      "after",
      "\nIt reads a test key from KID_API_KEY. Status: 0 same, 2 different, 1 could not run.",
    )
    .action(async (flags: Flags) => {
      process.exitCode = await (await import("./compare.js")).runCompare({ ...program.opts(), ...flags });
    });

  return addServerFlags(program, SERVE_DEFAULTS)
    .allowExcessArguments()
    .action(async (flags: Flags) => {
      refuseUnknownCommand(program);
      const settings = settingsOf(flags, SERVE_DEFAULTS);
      await (await import("./serve.js")).serve(settings);
    });
}
