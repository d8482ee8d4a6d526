import type { ChallengeRow } from "../../../db/tables.js";
import {
  failChallenge,
  presentChallenge,
  refuseIfClosed,
  renewCode,
} from "../../../flows/challenges/challenges.js";
import { approveChallenge } from "../../../flows/challenges/decisions.js";
import { existing } from "../../../flows/lookups.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { isAgeAssurance } from "../../../rules/challenge-types.js";
import { type ChallengeType, isFinal } from "../../../schemas/challenge.js";
import { approvalSchema } from "../../../schemas/control.js";
import { seeOther } from "../../../ui/index.js";
import type { PageHandler } from "../../pages.js";
import type { ConsoleCall } from "../call.js";
import { STATUS_FILTERS, StatusBadge } from "../components/badges.js";
import { Facts } from "../components/facts.js";
import { Acting, IdLink, Owner } from "../components/links.js";
import { Live } from "../components/live.js";
import { Time } from "../components/time.js";
import { listView } from "../list-view.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";
import { ChallengeButtons, DecisionPanel } from "./decision.js";
import { Story } from "./story-view.js";

const TYPE_WORDS: Readonly<Record<ChallengeType, string>> = {
  CHALLENGE_PARENTAL_CONSENT: "Parental consent",
  CHALLENGE_SESSION_UPGRADE: "Session upgrade",
  CHALLENGE_UPDATE_JURISDICTION: "Change of jurisdiction",
  CHALLENGE_BULK_APPROVAL_REQUEST: "Bulk approval",
  CHALLENGE_CUSTOM: "Custom consent",
  CHALLENGE_PARENT_INVITE: "Invitation of a parent",
  CHALLENGE_AGE_GATE_AGE_ASSURANCE: "Age assurance",
  CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE: "Upgrade by age assurance",
};

function challengeOf(call: ConsoleCall): ChallengeRow {
  return existing(call.world.store.challenges, "challenge", call.param("id"));
}

function challengeListView(call: ConsoleCall): View {
  return listView(call, {
    section: "Challenges",
    lead: "Requests for consent or age assurance, newest first. Open one for its story.",
    empty: "No challenges here. An age check of a child makes one.",
    filters: STATUS_FILTERS,
    rows: (window, status) => call.world.store.challenges.list({ ...window, where: { status } }),
    positionOf: (row) => row.seq,
    columns: [
      { header: "Challenge", nowrap: true, cell: ({ id }) => <IdLink list="/challenges" id={id} /> },
      { header: "Type", cell: ({ type }) => TYPE_WORDS[type] },
      { header: "Product", cell: (row) => <Owner {...row} /> },
      { header: "Status", nowrap: true, cell: ({ status }) => <StatusBadge status={status} /> },
      { header: "Created", nowrap: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
      {
        header: "Decide",
        nowrap: true,
        cell: (row) => !isFinal(row.status) && <ChallengeButtons challenge={row} />,
      },
    ],
  });
}

function challengeView(call: ConsoleCall): View {
  const challenge = challengeOf(call);
  const { id, sessionId, details } = challenge;
  const { sessions, verifications } = call.world.store;
  const [verification] = verifications.findBy("challengeId", id);
  return {
    title: TYPE_WORDS[challenge.type],
    section: "Challenges",
    lead: (
      <>
        Challenge <code>{id}</code>
      </>
    ),
    isLive: true,
    content: (
      <>
        <Live id="facts">
          <Facts
            items={[
              ["Status", <StatusBadge status={challenge.status} />],
              ["Product", <Acting actorId={challenge.initiatorId} productId={challenge.productId} />],
              ["Mode", challenge.mode],
              ["Jurisdiction", challenge.jurisdiction],
              ["Birth date", challenge.dateOfBirth],
              [
                "Asks for",
                details.requestedPermissions?.join(", ") ?? details.requestedProductIds?.join(", "),
              ],
              ["Scenario", details.scenarioId],
              ["Approver", challenge.approverEmail],
              ["Verification", verification && <IdLink list="/verifications" id={verification.id} />],
              [
                "Session",
                sessionId &&
                  (sessions.find(sessionId) ? <IdLink list="/sessions" id={sessionId} /> : "Deleted"),
              ],
            ]}
          />
        </Live>
        <Live id="decision">{!isFinal(challenge.status) && <DecisionPanel challenge={challenge} />}</Live>
        <Live id="story">
          <Story challenge={challenge} />
        </Live>
      </>
    ),
  };
}

function change(flow: (call: ConsoleCall, challenge: ChallengeRow) => void): PageHandler {
  return action(challengeView, (call) => {
    const challenge = challengeOf(call);
    call.world.transact(() => flow(call, challenge));
    return call.goTo(`/challenges/${challenge.id}`);
  });
}

export const list = page(challengeListView);
export const show = page(challengeView);
// An age-assurance link lives for minutes, so it is made when it is followed.
export const link = page((call) => {
  const challenge = challengeOf(call);
  if (!isAgeAssurance(challenge.type)) return call.goTo(`/challenges/${challenge.id}`);
  refuseIfClosed(call.world, challenge, "open");
  return seeOther(presentChallenge(call.world, call.request.baseUrl, challenge).url);
});
export const approve = change(({ world, form }, challenge) =>
  approveChallenge(
    world,
    challenge,
    parseOrRefuse(approvalSchema, form.pick("approverEmail", "dateOfBirth")),
  ),
);
export const deny = change(({ world }, challenge) => failChallenge(world, challenge));
export const renew = change(({ world }, challenge) => renewCode(world, challenge));
