import { factAt, hoursOfToken, outcomeOf, Skip, shapeOf, textAt } from "../facts.js";
import type { Probe } from "../probe.js";
import { ADULT, HOME, sessionIdOf } from "../product.js";
import { CATEGORY } from "./requests.js";

const GATE_WIDGET = "/widget/generate-age-gate-url";
const ISSUE = "/auth/issue-token";
const CLIENT = { clientId: "kid-mock-compare" };

/** Widgets' links, and tokens. */
export const linkProbes: readonly Probe[] = [
  {
    id: "age-gate-widget",
    guesses: [],
    observe: async ({ api }) => shapeOf(await api.post(GATE_WIDGET, { jurisdiction: HOME })),
  },
  {
    id: "end-to-end-widget",
    guesses: [],
    observe: async ({ api }) => shapeOf(await api.post("/widget/generate-e2e-url", { jurisdiction: HOME })),
  },
  {
    id: "widget-link-life",
    guesses: ["widget-link-life"],
    async observe({ api }) {
      const url = textAt((await api.post(GATE_WIDGET, { jurisdiction: HOME })).body, "url");
      return { hours: hoursOfToken(/[?&]token=([^&#]*)/.exec(url)?.[1]) };
    },
  },
  {
    id: "widget-of-deleted-session",
    guesses: ["widget-orphaned"],
    async observe(product) {
      const { api } = product;
      const adult = await product.newAdult();
      const sessionId = sessionIdOf(adult);
      const { jurisdiction } = adult.player;
      const widgetId = textAt(
        (await api.post("/widget/generate-direct-notices-url", { jurisdiction, sessionId })).body,
        "id",
      );
      if ((await api.post("/session/delete", { sessionId })).status !== 200)
        throw new Skip("The session could not be deleted.");
      const answer = await api.get("/widget/get-status", { widgetId });
      return { answer: outcomeOf(answer), status: factAt(answer.body, "status") };
    },
  },
  {
    id: "token-life",
    guesses: ["token-life"],
    async observe({ api }) {
      const { body } = await api.post(ISSUE, CLIENT);
      return {
        "access token's hours": hoursOfToken(textAt(body, "accessToken")),
        "refresh token's hours": hoursOfToken(textAt(body, "refreshToken")),
      };
    },
  },
  {
    id: "token-refresh",
    guesses: ["token-refresh"],
    async observe({ api }) {
      const issued = await api.post(ISSUE, CLIENT);
      if (issued.status !== 200) return shapeOf(issued);
      const bearer = textAt(issued.body, "accessToken");
      if (!/^[!-~]+$/.test(bearer)) throw new Skip("The access token is not fit for a header.");
      const body = { refreshToken: textAt(issued.body, "refreshToken") };
      return {
        "without a bearer": outcomeOf(await api.post("/auth/refresh-token", body, { bearer: null })),
        ...shapeOf(await api.post("/auth/refresh-token", body)),
        "the old access token": outcomeOf(await api.post(CATEGORY, ADULT, { bearer })),
      };
    },
  },
  {
    id: "unknown-claim-token",
    guesses: ["claim-refusals"],
    observe: async ({ api }) => ({
      answer: outcomeOf(await api.post("/client/claim", { claimToken: "made-up-by-kid-mock" })),
    }),
  },
];
