import type { JSX } from "preact";
import type { VerificationRow } from "../../../db/tables.js";
import { existing } from "../../../flows/lookups.js";
import {
  dictateResult,
  hasLapsed,
  liveVerification,
  liveVerifications,
  revokeVerification,
  verificationUrl,
} from "../../../flows/verification/verifications.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { isFinal } from "../../../schemas/challenge.js";
import { revocationSchema } from "../../../schemas/control.js";
import { revocationReasonSchema } from "../../../schemas/verification.js";
import { Badge, Panel, Submit, seeOther } from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import type { PageHandler } from "../../pages.js";
import { type ConsoleCall, useCall } from "../call.js";
import { STATUS_FILTERS, StatusBadge } from "../components/badges.js";
import { Facts } from "../components/facts.js";
import { IdLink, OutsideLink, Owner, ProductLink } from "../components/links.js";
import { Live } from "../components/live.js";
import { Time } from "../components/time.js";
import { optionsOf, Select } from "../forms/fields.js";
import { DecisionButtons, Form } from "../forms/form.js";
import { listView } from "../list-view.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";
import { EventList } from "../webhooks/event-card.js";
import { eventsAbout, type Halves } from "../webhooks/events.js";

function isOpen(world: World, row: VerificationRow): boolean {
  return !isFinal(row.status) && !hasLapsed(world, row);
}

/** A revocation lists its verifications, and so has no subject id to find it by. */
function eventsOf(world: World, { id, challengeId, revokedFor }: VerificationRow): Halves[] {
  const where = { orderKey: id, eventType: "Verification.Revoke" } as const;
  const [revocation] = revokedFor ? world.store.deliveries.list({ where, newestFirst: true, limit: 1 }) : [];
  const events = eventsAbout(world, challengeId ?? id);
  return revocation ? [...events, [revocation]] : events;
}

function Standing({ row }: { row: VerificationRow }): JSX.Element {
  if (hasLapsed(useCall().world, row)) return <Badge>expired</Badge>;
  return (
    <>
      <StatusBadge status={row.status} /> {row.revokedFor && <Badge tone="error">revoked</Badge>}
    </>
  );
}

function VerificationButtons({ row: { id, challengeId } }: { row: VerificationRow }): JSX.Element {
  const linkPath = challengeId === null ? `/verifications/${id}/link` : `/challenges/${challengeId}/link`;
  return (
    <DecisionButtons list="/verifications" id={id}>
      <OutsideLink href={useCall().href(linkPath)}>Player's link</OutsideLink>
    </DecisionButtons>
  );
}

function verificationListView(call: ConsoleCall): View {
  return listView(call, {
    section: "Verifications",
    lead: "Age verifications, newest first.",
    empty: "No verifications here. The methods under /age-verification start one.",
    filters: STATUS_FILTERS,
    rows: (window, status) => liveVerifications(call.world, { ...window, where: { status } }),
    positionOf: (row) => row.seq,
    columns: [
      {
        header: "Verification",
        nowrap: true,
        cell: ({ id }) => <IdLink list="/verifications" id={id} />,
      },
      { header: "Product", cell: (row) => <Owner {...row} /> },
      {
        header: "To prove",
        nowrap: true,
        cell: (row) => `${row.requiredAge} or over, in ${row.jurisdiction}`,
      },
      { header: "Status", nowrap: true, cell: (row) => <Standing row={row} /> },
      { header: "Created", nowrap: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
      {
        header: "Decide",
        nowrap: true,
        cell: (row) => isOpen(call.world, row) && <VerificationButtons row={row} />,
      },
    ],
  });
}

function verificationView(call: ConsoleCall): View {
  const row = existing(call.world.store.verifications, "verification", call.param("id"));
  const { id, finding, challengeId } = row;
  return {
    title: "Age verification",
    section: "Verifications",
    lead: (
      <>
        Verification <code>{id}</code>
      </>
    ),
    isLive: true,
    content: (
      <>
        <Live id="facts">
          <Facts
            items={[
              ["Status", <Standing row={row} />],
              ["Product", <ProductLink id={row.productId} />],
              ["Mode", row.mode],
              ["Jurisdiction", row.jurisdiction],
              ["To prove", `${row.requiredAge} or over`],
              ["Subject", row.subjectEmail],
              ["Method", finding?.method],
              ["Age found", finding?.age && [...new Set([finding.age.low, finding.age.high])].join(" to ")],
              ["Birth date", finding?.dob],
              ["Failure", finding?.failureReason],
              ["Revoked for", row.revokedFor],
              ["Challenge", challengeId && <IdLink list="/challenges" id={challengeId} />],
              ["Created", <Time at={row.createdAt} full />],
            ]}
          />
        </Live>
        <Live id="decision">
          {isOpen(call.world, row) && (
            <Panel heading="Decide as the player" actions={<VerificationButtons row={row} />}>
              <p class="muted">
                Approve proves the required age, and Deny falls short of it. For another age, method or
                failure, open the player's link.
              </p>
            </Panel>
          )}
          {row.status === "PASS" && row.revokedFor === null && (
            <Panel heading="Revoke as k-ID">
              <Form action={`/verifications/${id}/revoke`} class="stack narrow">
                <Select name="reason" label="Reason" options={optionsOf(revocationReasonSchema.options)} />
                <Submit variant="danger">Revoke</Submit>
              </Form>
            </Panel>
          )}
        </Live>
        <Live id="events">
          <EventList events={eventsOf(call.world, row)} />
        </Live>
      </>
    ),
  };
}

function change(flow: (call: ConsoleCall, row: VerificationRow) => void): PageHandler {
  return action(verificationView, (call) => {
    const row = liveVerification(call.world, call.param("id"));
    call.world.transact(() => flow(call, row));
    return call.goTo(`/verifications/${row.id}`);
  });
}

export const list = page(verificationListView);
export const show = page(verificationView);
// The link's token changes every second, which would redraw a live list as often.
export const link = page((call) =>
  seeOther(verificationUrl(call.world, call.request.baseUrl, liveVerification(call.world, call.param("id")))),
);
export const approve = change(({ world }, row) => dictateResult(world, row, { status: "PASS" }));
export const deny = change(({ world }, row) => dictateResult(world, row, { status: "FAIL" }));
export const revoke = change(({ world, form }, row) =>
  revokeVerification(world, row.id, parseOrRefuse(revocationSchema, form.pick("reason")).reason),
);
