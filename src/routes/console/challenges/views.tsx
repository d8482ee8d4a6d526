import type { ChallengeRow } from "../../../db/tables.js";
import { existing } from "../../../flows/lookups.js";
import { type ChallengeType, isFinal } from "../../../schemas/challenge.js";
import type { ConsoleCall } from "../call.js";
import { Facts } from "../components/facts.js";
import { Acting, IdLink } from "../components/links.js";
import { Live } from "../components/live.js";
import { LiveModeBadge, STATUS_FILTERS, StatusBadge } from "../components/statuses.js";
import { Time } from "../components/time.js";
import { listView } from "../list-view.js";
import type { View } from "../view.js";
import { DecisionButtons, DecisionPanel } from "./decision.js";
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

export function challengeOf(call: ConsoleCall): ChallengeRow {
  return existing(call.world.store.challenges, "challenge", call.param("id"));
}

export function challengeListView(call: ConsoleCall): View {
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
      {
        header: "Product",
        cell: (row) => (
          <>
            <Acting actorId={row.initiatorId} productId={row.productId} /> <LiveModeBadge mode={row.mode} />
          </>
        ),
      },
      { header: "Status", nowrap: true, cell: ({ status }) => <StatusBadge status={status} /> },
      { header: "Created", nowrap: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
      {
        header: "Decide",
        nowrap: true,
        cell: (row) => !isFinal(row.status) && <DecisionButtons challenge={row} />,
      },
    ],
  });
}

export function challengeView(call: ConsoleCall): View {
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
