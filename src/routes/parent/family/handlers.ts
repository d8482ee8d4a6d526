import type { PlayerRow, SessionRow } from "../../../db/tables.js";
import { deletePlayer, revokeSession } from "../../../flows/sessions/revocation.js";
import { type Page, seeOther } from "../../../ui/index.js";
import type { PageHandler } from "../../pages.js";
import { type PageCall, page } from "../../public/call.js";
import { PageRefusal } from "../../public/scope.js";
import { emailFault } from "../email-field.js";
import { submitSessionForm } from "../session-form.js";
import { deletionPage, revocationPage, sessionPage } from "./change-pages.js";
import { childrenPage } from "./children-page.js";
import { parentsPage } from "./parents-page.js";
import { type FamilyPaths, familyPaths, NO_EMAIL } from "./paths.js";

export const home = page((call) => {
  if (!call.hasQuery("email")) return parentsPage(call);
  const typed = call.query("email")?.trim() ?? "";
  if (typed === NO_EMAIL) return childrenPage(call, null);
  const message = emailFault(typed);
  return message ? parentsPage(call, { typed, message }) : childrenPage(call, typed);
});

function sessionOf(call: PageCall): SessionRow {
  const session = call.world.store.sessions.find(call.param("id"));
  // A session that no adult ever consented for belongs to no family.
  if (!session?.kuid)
    throw new PageRefusal(404, "This access was not found", "It may have been revoked already.");
  call.admit(session);
  return session;
}

function playerOf({ world, param }: PageCall): PlayerRow {
  const player = world.store.players.find(param("id"));
  if (!player) throw new PageRefusal(404, "This account was not found", "It may have been deleted already.");
  return player;
}

/** A page about the session or the child that its path names. */
function about<Row extends PlayerRow | SessionRow>(
  find: (call: PageCall) => Row,
  render: (call: PageCall, paths: FamilyPaths, row: Row) => Page,
): PageHandler {
  return page((call) => {
    const row = find(call);
    return render(call, familyPaths(call.request, call.query("email") ?? row.approverEmail), row);
  });
}

export const showSession = about(sessionOf, ({ world }, paths, row) => sessionPage(world, paths, row));
export const saveSession = about(sessionOf, ({ world, form }, paths, session) => {
  const draft = submitSessionForm(world, session, form);
  return draft ? sessionPage(world, paths, session, draft) : seeOther(paths.family({ done: "saved" }));
});

export const showRevocation = about(sessionOf, ({ world }, paths, row) => revocationPage(world, paths, row));
export const revoke = about(sessionOf, ({ world }, paths, session) => {
  world.transact(() => revokeSession(world, session));
  return seeOther(paths.family({ done: "revoked" }));
});

export const showDeletion = about(playerOf, ({ world }, paths, row) => deletionPage(world, paths, row));
export const deleteChild = about(playerOf, ({ world }, paths, player) => {
  world.transact(() => deletePlayer(world, player));
  return seeOther(paths.family({ done: "deleted" }));
});
