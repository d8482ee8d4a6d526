import { BARE_FASTIFY, KID_MOCK } from "../contenders.js";
import { load } from "../load.js";
import { openApiPeers } from "../peers.js";
import { atLeast, atMost, figure } from "../report.js";
import { withServer, withServers } from "../servers.js";
import { medians } from "../statistics.js";

const ANSWERS = 10_000;
const WARM_UP_SECONDS = 3;

export async function answers({ report, rounds, peers }) {
  const rivals = Object.values(peers()).filter(Boolean);
  const { totalMs } = await medians(rounds(5), [KID_MOCK, ...rivals], (contender) =>
    withServer(contender, async (server) => {
      const { lastAnswerAt } = await load(server, { amount: ANSWERS - 1 });
      return { totalMs: lastAnswerAt - server.spawnedAt };
    }),
  );
  const [{ name: fastest }] = rivals.toSorted((first, second) => totalMs[first.name] - totalMs[second.name]);
  const title = `Spawn to the ${figure(ANSWERS)}th answer`;
  report.column(`${title} (ms)`, totalMs);
  const ratio = totalMs[KID_MOCK.name] / totalMs[fastest];
  report.ratio(`${title} ÷ the fastest peer's (${fastest})`, ratio, atMost(0.45));
}

export async function rate({ report, rounds, peers, isQuick }) {
  const { wireMock, workos } = peers();
  const contenders = [KID_MOCK, BARE_FASTIFY, wireMock, workos, ...openApiPeers()].filter(Boolean);
  const { rate: rates } = await withServers(contenders, async (servers) => {
    for (const server of servers) {
      await load(server, { duration: isQuick ? 1 : (server.warmUpSeconds ?? WARM_UP_SECONDS) });
    }
    return medians(rounds(7), servers, (server) => load(server, { duration: 1.5 }));
  });
  report.column("Warm rate (requests a second)", rates);
  const ours = rates[KID_MOCK.name];
  report.ratio("Warm rate ÷ bare Fastify's", ours / rates[BARE_FASTIFY.name], atLeast(0.3));
  report.ratio("Warm rate ÷ WireMock's", wireMock && ours / rates[wireMock.name]);
}

/** Two mocks are filled to different sizes, so that they can take turns. */
export async function growth({ report, rounds, isQuick }) {
  const sizes = isQuick ? [1_000, 10_000] : [20_000, 200_000];
  const mocks = sizes.map((size) => ({ ...KID_MOCK, name: figure(size), size }));
  const { rate: rates } = await withServers(mocks, async (servers) => {
    for (const server of servers) await load(server, { amount: server.size });
    return medians(rounds(5), servers, (server) => load(server, { amount: sizes[0] / 5 }));
  });
  const [few, many] = mocks.map(({ name }) => name);
  for (const size of [few, many]) {
    report.own(`Requests a second with ${size} challenges stored`, figure(rates[size]));
  }
  report.ratio(`Rate with ${many} challenges ÷ with ${few}`, rates[many] / rates[few], atLeast(0.8));
}
