import { Argument, program } from "commander";
import { mainPeers } from "./peers.js";
import { Report } from "./report.js";
import { deliveries } from "./rows/deliveries.js";
import { reset } from "./rows/fresh-state.js";
import { job } from "./rows/job.js";
import { answers, growth, rate } from "./rows/rates.js";
import { library, start } from "./rows/start-up.js";

const ROWS = { job, answers, start, rate, library, growth, reset, deliveries };

program
  .name("npm run bench --")
  .addArgument(new Argument("[rows...]", "measure only these").choices(Object.keys(ROWS)))
  .option("--quick", "make one short round, to see that everything runs")
  .parse();

const report = new Report();
const isQuick = program.opts().quick;
if (isQuick) report.note("This was one short round, so its figures are rough.");

let peers = null;
const settings = {
  report,
  isQuick,
  rounds: (count) => (isQuick ? 1 : count),
  /** Only a row that needs the peers installs them. */
  peers: () => (peers ??= mainPeers(report)),
};

for (const [name, measure] of Object.entries(ROWS)) {
  if (program.args.length > 0 && !program.args.includes(name)) continue;
  const began = performance.now();
  await measure(settings);
  console.error(`Measured ${name} in ${Math.round((performance.now() - began) / 1000)} s.`);
}
console.log(String(report));
