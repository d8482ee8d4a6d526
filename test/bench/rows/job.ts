import { connect } from "../calls.js";
import { BARE_HTTP, KID_MOCK } from "../contenders.js";
import { withReceiver } from "../receiver.js";
import { atMost } from "../report.js";
import { withServer } from "../servers.js";
import { medians } from "../statistics.js";

const TESTS = 300;

async function runTests({ name, port, spawnedAt }, receiver) {
  const client = connect(port);
  for (let test = 1; test <= TESTS; test++) {
    await client.control("POST", "/reset");
    await client.control("POST", `/challenges/${await client.check()}/approve`);
    if (!(await receiver.received(2 * test))) throw new Error(`${name} sent no signed pair in test ${test}`);
  }
  return { jobMs: performance.now() - spawnedAt };
}

export async function job({ report, rounds }) {
  const { jobMs } = await medians(rounds(11), [KID_MOCK, BARE_HTTP], (contender) =>
    withReceiver((receiver) => withServer(contender, (server) => runTests(server, receiver), receiver.flags)),
  );
  report.column(`CI job of ${TESTS} tests (ms)`, jobMs);
  report.ratio("CI job ÷ bare node:http's", jobMs[KID_MOCK.name] / jobMs[BARE_HTTP.name], atMost(3));
}
