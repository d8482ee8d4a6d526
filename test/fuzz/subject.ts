import { hash } from "node:crypto";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { expect, onTestFinished } from "vitest";
import { idleMockUrls, reuseMock } from "../support/mock.js";
import { openReceiver } from "../support/receiver.js";
import { fenceIn } from "./fence.js";

/** Stands for the receiver's URL in generated requests, which hold no other URL with a host. */
export const RECEIVER = "<receiver>";

/** It lasts as long as the worker, so that the mock that names it can be reused. */
const receiver = await openReceiver();

/** A mock to send anything to. Each exchange checks what must hold of every route and form. */
export async function startSubject() {
  const kid = await reuseMock({ webhookUrl: receiver.url, randomSeed: 1, logLevel: "error" });
  // When an earlier test's unread answer is garbage-collected, fetch connects to that test's mock again.
  const strays = fenceIn(kid.url, receiver.url, ...idleMockUrls());
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());

  /** None, if an earlier request has deleted the key. */
  async function deviceHeaders(path) {
    const headers = await kid.control.browserHeaders({ key: "kgp_test_game", path }).catch(() => ({}));
    return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  }

  /** Not fetch, which would mend or refuse much of what is sent here, and follow redirects. */
  async function send({ verb, path, headers = {}, body = undefined, signFor = undefined }) {
    const bytes = typeof body === "string" ? Buffer.from(body.replaceAll(RECEIVER, receiver.url)) : body;
    const length = bytes && { "content-length": bytes.length };
    const sent = request(kid.url, {
      method: verb,
      path,
      headers: { ...(signFor && (await deviceHeaders(signFor))), ...headers, ...length },
      agent,
    });
    const [response] = await once(sent.end(bytes), "response");
    const { statusCode: status, headers: answered } = response;
    // A stream stays open, so its first event must do.
    const isStream = answered["content-type"] === "text/event-stream";
    const received = Buffer.concat(await (isStream ? response.take(1) : response).toArray());
    return { status, headers: answered, type: answered["content-type"], bytes: received };
  }

  async function readState() {
    const parts = ["snapshot", "clock", "faults", "sandboxes"];
    const answers = await Promise.all(parts.map((part) => send({ verb: "GET", path: `/_mock/${part}` })));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
    const [snapshot, ...rest] = answers.map(({ bytes }) => bytes);
    const [clock, faults, sandboxes] = rest.map((bytes) => JSON.parse(bytes.toString()));
    return { data: hash("sha1", snapshot), clock: clock.frozen ? clock.now : "running", faults, sandboxes };
  }

  /** Deliveries are recorded after the answer, and must not be taken for the next request's doing. */
  async function settle() {
    await kid.control.faults.clear();
    while ((await kid.control.deliveries.list({ state: "pending", limit: 1 })).length > 0) {
      expect(strays).toEqual([]);
    }
  }

  let state = await readState();
  let loaded = null;
  return {
    kid,
    /** Puts a snapshot in place, unless nothing has changed since that was last done. */
    async load(snapshot) {
      if (loaded === snapshot) return;
      await kid.control.snapshot.restore(snapshot);
      for (const { id } of await kid.control.sandboxes.list()) await kid.control.sandboxes.delete(id);
      state = await readState();
      loaded = snapshot;
    },
    async exchange(outgoing) {
      const before = { state, loaded };
      // If a check below fails, the next case must not trust what is loaded.
      loaded = null;
      const answer = await send(outgoing);
      const shown = `${answer.status} ${answer.bytes.toString().slice(0, 300)}`;
      expect(answer.status, shown).toBeLessThan(500);
      if (answer.status < 400) await settle();
      state = await readState();
      if (answer.status >= 400) expect(state, `A refusal changed the state: ${shown}`).toEqual(before.state);
      expect(strays).toEqual([]);
      if (JSON.stringify(state) === JSON.stringify(before.state)) loaded = before.loaded;
      return answer;
    },
  };
}
