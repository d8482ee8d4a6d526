import { execFileSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { CHECK } from "../calls.js";
import { BARE_FASTIFY, KID_MOCK, KID_MOCK_UNCACHED, programFile } from "../contenders.js";
import { openApiPeers } from "../peers.js";
import { atMost, figure } from "../report.js";
import { ENV, withServer } from "../servers.js";
import { median, medians } from "../statistics.js";

/** Memory hardly varies, and each reading costs a pause. */
const MEMORY_ROUNDS = 3;
const FURTHER_STARTS = 10;

export async function start({ report, rounds, peers }) {
  const { wireMock, workos } = peers();
  const contenders = [KID_MOCK, KID_MOCK_UNCACHED, BARE_FASTIFY, wireMock, workos, ...openApiPeers()];
  const { startMs, idleMib } = await medians(rounds(15), contenders.filter(Boolean), (contender, round) =>
    withServer(contender, async ({ startMs, residentMib }) => {
      if (round >= MEMORY_ROUNDS) return { startMs };
      await setTimeout(1_000);
      return { startMs, idleMib: residentMib() };
    }),
  );
  report.column("Spawn to first answer (ms)", startMs);
  report.column("Idle memory (MiB)", idleMib);
  const over = (figures, { name }) => figures[KID_MOCK.name] / figures[name];
  report.ratio("Spawn to first answer ÷ @workos/emulate's", over(startMs, workos), atMost(0.55));
  report.ratio("Spawn to first answer ÷ bare Fastify's", over(startMs, BARE_FASTIFY), atMost(1.35));
  report.ratio("Idle memory ÷ bare Fastify's", over(idleMib, BARE_FASTIFY), atMost(1.35));
}

function timeFurtherStarts() {
  const args = [programFile("library-starts.cjs"), 1 + FURTHER_STARTS, JSON.stringify(CHECK.request)];
  const [, ...further] = JSON.parse(execFileSync(process.execPath, args, { env: ENV, encoding: "utf8" }));
  return median(further);
}

export async function library({ report, rounds }) {
  const { processMs, furtherMs } = await medians(rounds(5), [KID_MOCK], async (contender) => ({
    processMs: await withServer(contender, ({ startMs }) => startMs),
    furtherMs: timeFurtherStarts(),
  }));
  const { name } = KID_MOCK;
  report.own("A further `startKidMock()`, to its first answer", `${figure(furtherMs[name], 1)} ms`);
  report.ratio(
    "A further `startKidMock()` ÷ a process start",
    furtherMs[name] / processMs[name],
    atMost(0.2),
  );
}
