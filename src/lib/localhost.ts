import type { LookupFunction, TcpSocketConnectOpts } from "node:net";
import { LIMITS } from "./limits.js";
import { nextTick } from "./timers.js";

const LOOPBACKS = [
  { address: "127.0.0.1", family: 4 },
  { address: "::1", family: 6 },
];

/** `localhost` and the names under it mean this machine (RFC 6761), whether or not the system's resolver knows. */
export function isLocalhostName(hostname: string): boolean {
  return /(^|\.)localhost\.?$/i.test(hostname);
}

const lookUpLoopbacks: LookupFunction = (_hostname, _options, done) => nextTick(done, null, LOOPBACKS);

/** Options for a request, with which a localhost name reaches a server that listens on either IP family. */
export function connectOptionsFor({ hostname }: URL): Partial<TcpSocketConnectOpts> {
  if (!isLocalhostName(hostname)) return { autoSelectFamily: true };
  // Loopback refuses at once. Node's 250 ms would give up a good connection in a busy process.
  return { autoSelectFamily: true, lookup: lookUpLoopbacks, autoSelectFamilyAttemptTimeout: LIMITS.waitMs };
}
