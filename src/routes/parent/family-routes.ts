import type { FastifyInstance } from "fastify";
import type { PlayerRow, SessionRow } from "../../db/tables.js";
import { deletePlayer, revokeSession } from "../../flows/sessions/guardian.js";
import { queryOf } from "../../http/json.js";
import { quoted } from "../../lib/refusal.js";
import { type Page, seeOther } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import { emailFault } from "./email-field.js";
import { deletionPage, revocationPage, sessionPage } from "./family-change-pages.js";
import { childrenPage } from "./family-children-page.js";
import { parentsPage } from "./family-parents-page.js";
import { type FamilyPaths, familyPaths, NO_EMAIL } from "./family-paths.js";
import { PageRefusal } from "./page-refusal.js";
import { addPage, type PageCall } from "./page-route.js";
import { submitSessionForm } from "./session-form.js";

/** How a page finds the session or the child that its path names, shows it, and takes its form. */
interface ChangePage<Row extends PlayerRow | SessionRow> {
  find(call: PageCall): Row;
  show(world: World, paths: FamilyPaths, row: Row): Page;
  submit(call: PageCall, paths: FamilyPaths, row: Row): Page;
}

function home(call: PageCall): Page {
  if (!("email" in queryOf(call.request))) return parentsPage(call);
  const typed = call.query("email")?.trim() ?? "";
  if (typed === NO_EMAIL) return childrenPage(call, null);
  const message = emailFault(typed);
  return message ? parentsPage(call, { typed, message }) : childrenPage(call, typed);
}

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

/** These forms need no secret link, so any web page could otherwise post them. */
function refuseForeignOrigin({ visit, request }: PageCall): void {
  if (!visit.site.access.hasForeignOrigin(request.headers)) return;
  const text = `The form was sent from ${quoted(request.headers.origin ?? "")}, so nothing was changed. Behind a proxy, give the mock its address with --public-url.`;
  throw new PageRefusal(403, "This form came from another site", text);
}

function addChangePage<Row extends PlayerRow | SessionRow>(
  door: FastifyInstance,
  url: string,
  { find, show, submit }: ChangePage<Row>,
): void {
  const pathsOf = (call: PageCall, row: Row): FamilyPaths =>
    familyPaths(call.visit, call.query("email") ?? row.approverEmail);
  addPage(door, "GET", url, (call) => {
    const row = find(call);
    return show(call.world, pathsOf(call, row), row);
  });
  addPage(door, "POST", url, (call) => {
    refuseForeignOrigin(call);
    const row = find(call);
    return submit(call, pathsOf(call, row), row);
  });
}

export function addFamilyRoutes(door: FastifyInstance): void {
  addPage(door, "GET", "/family", home);
  addChangePage(door, "/family/sessions/:id", {
    find: sessionOf,
    show: sessionPage,
    submit({ world, form }, paths, session) {
      const result = submitSessionForm(world, session, form);
      return "draft" in result
        ? sessionPage(world, paths, session, result.draft)
        : seeOther(paths.family({ done: "saved" }));
    },
  });
  addChangePage(door, "/family/sessions/:id/revoke", {
    find: sessionOf,
    show: revocationPage,
    submit({ world }, paths, session) {
      world.transact(() => revokeSession(world, session));
      return seeOther(paths.family({ done: "revoked" }));
    },
  });
  addChangePage(door, "/family/children/:id/delete", {
    find: playerOf,
    show: deletionPage,
    submit({ world }, paths, player) {
      world.transact(() => deletePlayer(world, player));
      return seeOther(paths.family({ done: "deleted" }));
    },
  });
}
