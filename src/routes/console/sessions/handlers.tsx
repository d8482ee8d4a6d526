import type { SessionRow } from "../../../db/tables.js";
import { existing } from "../../../flows/lookups.js";
import { changeAsParent } from "../../../flows/sessions/guardian.js";
import { deletePlayer, revokeSession } from "../../../flows/sessions/revocation.js";
import { presentSession } from "../../../flows/sessions/sessions.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { parentChangeSchema } from "../../../schemas/control.js";
import type { Session } from "../../../schemas/session.js";
import { Badge, Columns, Panel, Table } from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import { Body } from "../activity/call-parts.js";
import type { ConsoleCall } from "../call.js";
import { Facts } from "../components/facts.js";
import { Acting, IdLink, Owner } from "../components/links.js";
import { Live } from "../components/live.js";
import { Time } from "../components/time.js";
import { listView } from "../list-view.js";
import { PAGE_SIZE } from "../paging.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";
import { EventList } from "../webhooks/event-card.js";
import { eventsAbout } from "../webhooks/events.js";
import { ParentPanel } from "./parent-panel.js";

const PERMISSIONS_LISTED = 6;

function sessionOf(call: ConsoleCall): SessionRow {
  return existing(call.world.store.sessions, "session", call.param("id"));
}

/** A parent's answer leaves a passed challenge behind, unless the player was made without one. */
function isReadyMade({ store }: World, { id, hasParent }: SessionRow): boolean {
  return hasParent && !store.challenges.findBy("sessionId", id).some(({ status }) => status === "PASS");
}

function permissionsInWords({ permissions }: Session): string {
  const names = permissions.filter(({ enabled }) => enabled).map(({ name }) => name);
  const more = names.length > PERMISSIONS_LISTED ? ` and ${names.length - PERMISSIONS_LISTED} more` : "";
  return names.slice(0, PERMISSIONS_LISTED).join(", ") + more || "None";
}

function sessionListView(call: ConsoleCall): View {
  return listView(call, {
    section: "Sessions",
    lead: "One for each player and product, newest first. Permissions are worked out for today's age.",
    empty:
      "No sessions yet. An approval makes one, and so do the age check of an older player and the players in a seed.",
    rows: (window) =>
      call.world.store.sessions
        .list(window)
        .map((row) => ({ row, session: presentSession(call.world, row) })),
    positionOf: ({ row }) => row.seq,
    columns: [
      { header: "Session", nowrap: true, cell: ({ row }) => <IdLink list="/sessions" id={row.id} /> },
      {
        header: "Product",
        cell: ({ row }) => (
          <>
            <Owner {...row} /> {isReadyMade(call.world, row) && <Badge tone="neutral">ready-made</Badge>}
          </>
        ),
      },
      {
        header: "Player",
        nowrap: true,
        cell: ({ session }) => `${session.ageCategory}, ${session.jurisdiction}`,
      },
      { header: "Permissions on", cell: ({ session }) => permissionsInWords(session) },
      { header: "Created", nowrap: true, cell: ({ row }) => <Time at={row.createdAt} /> },
    ],
  });
}

function sessionView(call: ConsoleCall): View {
  const row = sessionOf(call);
  const session = presentSession(call.world, row);
  const challenges = call.world.store.challenges.findBy("sessionId", row.id).slice(-PAGE_SIZE);
  return {
    title: "Session",
    section: "Sessions",
    lead: <code>{row.id}</code>,
    isLive: true,
    content: (
      <>
        <Live id="facts">
          <Facts
            items={[
              ["Product", <Acting actorId={row.initiatorId} productId={row.productId} />],
              ["Mode", row.mode],
              ["Jurisdiction", row.jurisdiction],
              ["Birth date", row.dateOfBirth],
              ["Category", session.ageCategory],
              ["Verified age", session.ageVerification?.verifiedAge],
              ["Approver", row.approverEmail],
              ["Player (kuid)", row.kuid && <code>{row.kuid}</code>],
              ["Made", isReadyMade(call.world, row) && "Ready-made, by the seed or POST /_mock/players"],
              [
                "Challenges",
                challenges.length > 0 && (
                  <span class="row">
                    {challenges.map(({ id }) => (
                      <IdLink list="/challenges" id={id} />
                    ))}
                  </span>
                ),
              ],
            ]}
          />
        </Live>
        <Columns>
          <Live id="permissions">
            <Panel heading="Permissions">
              <Table
                label="Permissions of the session"
                rows={session.permissions}
                empty="The product has no permissions."
                columns={[
                  { header: "Name", cell: ({ name }) => name },
                  {
                    header: "State",
                    nowrap: true,
                    cell: ({ enabled }) => (
                      <Badge tone={enabled ? "success" : "neutral"}>{enabled ? "on" : "off"}</Badge>
                    ),
                  },
                  { header: "Managed by", nowrap: true, cell: ({ managedBy }) => <code>{managedBy}</code> },
                ]}
              />
              <details id="session-json">
                <summary>The whole session</summary>
                <Body label="As /session/get gives it" text={JSON.stringify(session)} />
              </details>
            </Panel>
          </Live>
          <Live id="parent">
            <ParentPanel row={row} />
          </Live>
        </Columns>
        <Live id="events">
          <EventList events={eventsAbout(call.world, row.id)} />
        </Live>
      </>
    ),
  };
}

export const list = page(sessionListView);
export const show = page(sessionView);
export const setPermissions = action(sessionView, (call) => {
  const { world, form } = call;
  const { enabled } = parseOrRefuse(parentChangeSchema, { enabled: form.all("enabled") });
  const { id } = world.transact(() => changeAsParent(world, sessionOf(call), { enabled }));
  return call.goTo(`/sessions/${id}`, "saved");
});
export const revoke = action(sessionView, (call) => {
  call.world.transact(() => revokeSession(call.world, sessionOf(call)));
  return call.goTo("/webhooks", "session-revoked");
});
export const removePlayer = action(sessionView, (call) => {
  const { world } = call;
  const player = existing(world.store.players, "player", sessionOf(call).kuid ?? "");
  world.transact(() => deletePlayer(world, player));
  return call.goTo("/webhooks", "player-deleted");
});
