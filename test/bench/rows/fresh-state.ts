import { connect } from "../calls.js";
import { KID_MOCK } from "../contenders.js";
import { atMost, figure } from "../report.js";
import { withServer } from "../servers.js";
import { medians } from "../statistics.js";

/** A new sandbox, and a reset after one check, as a client sees them. */
async function timeFreshState(client) {
  let began = performance.now();
  const { id } = await client.control("POST", "/sandboxes");
  const sandbox = performance.now() - began;
  await client.control("DELETE", `/sandboxes/${id}`);
  await client.check();
  began = performance.now();
  await client.control("POST", "/reset");
  return { "A new sandbox": sandbox, "A reset": performance.now() - began };
}

export function reset({ report, isQuick }) {
  return withServer(KID_MOCK, async ({ name, port, startMs }) => {
    const client = connect(port);
    const figures = await medians(isQuick ? 21 : 201, [KID_MOCK], () => timeFreshState(client));
    for (const [title, { [name]: ms }] of Object.entries(figures)) {
      report.own(title, `${figure(ms, 1)} ms`);
      report.ratio(`${title} ÷ a process start`, ms / startMs, atMost(0.02));
    }
  });
}
