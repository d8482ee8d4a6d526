import type { Probe } from "../probe.js";
import { ageGateProbes } from "./age-gate.js";
import { challengeProbes } from "./challenges.js";
import { jurisdictionProbes } from "./jurisdictions.js";
import { linkProbes } from "./links.js";
import { requestProbes } from "./requests.js";
import { sessionProbes } from "./sessions.js";
import { signalProbes } from "./signals.js";
import { targetProbes } from "./target.js";
import { verificationProbes } from "./verification.js";

export const PROBES: readonly Probe[] = [
  ...requestProbes,
  ...ageGateProbes,
  ...challengeProbes,
  ...sessionProbes,
  ...signalProbes,
  ...verificationProbes,
  ...linkProbes,
  ...targetProbes,
  ...jurisdictionProbes,
];
