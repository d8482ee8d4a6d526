import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { compare } from "../../src/compare/compare.js";
import { planOf } from "../../src/compare/plan.js";
import { PROBES } from "../../src/compare/probes/index.js";

export const KEY = "kgs_test_Zq8xW2mVn4Lr7TbK";

export const probesNamed = (...ids) => PROBES.filter(({ id }) => ids.includes(id));
export const WITHOUT_JURISDICTIONS = PROBES.filter(({ settingFor }) => !settingFor);

/** A clock on which sleeping takes no time. */
export function instantClock(onSleep = undefined) {
  const clock = {
    time: Date.parse("2030-06-15T12:00:00Z"),
    now: () => clock.time,
    async sleep(ms) {
      clock.time += ms;
      await onSleep?.(clock.time);
    },
  };
  return clock;
}

export function compareWith({ apiUrl }, { key = KEY, target = undefined, ...options } = {}) {
  return compare(planOf({ url: apiUrl, key, target }), { clock: instantClock(), ...options });
}

export const having = ({ probes }, verdict) => probes.filter((probe) => probe.verdict === verdict);

/** Product 7 is an Account System Product with KEY, and product 8 is its target. */
export function seedWith({ product = {}, target = {}, organization = {}, ...top } = {}) {
  const permissions = [{ name: "login", essential: true }, "chat"];
  const products = [
    { id: 7, name: "Own", accountSystem: true, apiKeys: [KEY], permissions, ...product },
    { id: 8, name: "Target", ...target },
  ];
  return { ...top, organizations: [{ id: 1, name: "Studio", ...organization, products }] };
}

export const REQUIREMENTS = JSON.stringify({ digitalConsentAge: 13 });

/** A loopback server that answers with `respond(response, request, number)`, and keeps each request. */
export async function startStub(respond) {
  const requests = [];
  const server = createServer((request, response) => respond(response, request, requests.push(request)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(close);
  return { apiUrl: `http://127.0.0.1:${server.address().port}/api/v1`, requests, close };
}
