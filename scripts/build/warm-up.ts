import { runCommand, saveCode } from "../../src/cli/compiled-command.js";

/** V8 compiles a function when it is first called, so the cache is saved after a start and an answer. */
async function saveAfterOneCall(apiUrl: string): Promise<void> {
  const { status } = await fetch(`${apiUrl}/age-gate/check`, {
    method: "POST",
    headers: { Authorization: "Bearer kgs_test_game", "Content-Type": "application/json" },
    body: JSON.stringify({ jurisdiction: "US-CA", age: 10 }),
  });
  if (status !== 200) throw new Error(`The first call got ${status}`);
  saveCode(script);
  process.exit();
}

process.argv.push("--port", "0", "--json");
process.stdout.write = (line): boolean => {
  void saveAfterOneCall(JSON.parse(String(line)).apiUrl);
  return true;
};
const script = runCommand();
