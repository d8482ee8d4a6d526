import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packageFile } from "../../src/lib/package-files.js";
import { GUESSES } from "../../src/rules/guess-table.js";
import { spawnCli } from "../support/cli.js";

test("run ends with the guesses of its own mock, of sandboxes and of the command's mocks, across resets", async () => {
  const script = `
    import { connectKidMock, startKidMock } from "${pathToFileURL(packageFile("dist/index.js"))}";
    const post = (url, path, fields) => fetch(url + "/api/v1" + path, {
      method: "POST",
      headers: { authorization: "Bearer kgs_test_game", "content-type": "application/json" },
      body: JSON.stringify({ jurisdiction: "US-CA", ...fields }),
    });
    const control = connectKidMock(process.env.KID_MOCK_URL);
    await post(process.env.KID_MOCK_URL, "/age-gate/check", { age: 30 });
    await control.reset();
    await post((await control.sandboxes.create()).url, "/age-gate/check", { dateOfBirth: "1990" });
    await post((await startKidMock()).url, "/parental-consent/create-challenge", { scenarioId: "prize" });
    process.exit(3);`;
  const cli = spawnCli(["run", "--strict", "--", process.execPath, "--input-type=module", "-e", script]);
  expect(await cli.ended).toEqual({
    code: 3,
    signal: null,
    stdout: "",
    stderr: `kid-mock: this run rested on 3 guesses about k-ID, listed by risk:
  high    any-scenario-id: ${GUESSES["any-scenario-id"].summary}
  medium  partial-birth-date: ${GUESSES["partial-birth-date"].summary}
  low     age-as-birth-date: ${GUESSES["age-as-birth-date"].summary}
`,
  });
});
