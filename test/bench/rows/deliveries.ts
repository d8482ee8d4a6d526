import { connect } from "../calls.js";
import { KID_MOCK } from "../contenders.js";
import { CONNECTIONS } from "../load.js";
import { withReceiver } from "../receiver.js";
import { atLeast, figure } from "../report.js";
import { withServer } from "../servers.js";
import { median, percentile } from "../statistics.js";

async function inParallel(items, work) {
  const queue = items.values();
  const worker = async () => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, worker));
}

async function approveAll(approvals, port, receiver) {
  const client = connect(port);
  const ids = [];
  await inParallel(Array.from({ length: approvals }), async () => ids.push(await client.check()));

  const askedAt = new Map();
  const began = performance.now();
  await inParallel(ids, (id) => {
    askedAt.set(id, performance.now());
    return client.control("POST", `/challenges/${id}/approve`);
  });
  await receiver.received(2 * approvals);

  const times = [...receiver.arrivals.values()];
  if (times.length === 0) throw new Error("No signed webhook arrived");
  const delays = times.map(({ id, at }) => at - askedAt.get(id));
  return {
    arrived: times.length,
    rate: (times.length * 1000) / (times.at(-1).at - began),
    medianDelayMs: median(delays),
    slowDelayMs: percentile(delays, 0.99),
  };
}

export async function deliveries({ report, rounds, isQuick }) {
  const approvals = isQuick ? 500 : 5_000;
  const runs = [];
  while (runs.length < rounds(3)) {
    await withReceiver(async (receiver) => {
      const work = ({ port }) => approveAll(approvals, port, receiver);
      runs.push(await withServer(KID_MOCK, work, receiver.flags));
    });
  }
  const typical = (name) => figure(median(runs.map((run) => run[name])));
  const fewest = Math.min(...runs.map(({ arrived }) => arrived));
  report.own(`Deliveries a second, in a burst of ${figure(approvals)} approvals`, typical("rate"));
  report.own(
    "Delay from approval to delivery in that burst: median, 99th percentile",
    `${typical("medianDelayMs")} ms, ${typical("slowDelayMs")} ms`,
  );
  report.ratio("Deliveries that arrived ÷ those due, in the worst run", fewest / (2 * approvals), atLeast(1));
}
