import { existing } from "../../../flows/lookups.js";
import { changeAsParent } from "../../../flows/sessions/guardian.js";
import { deletePlayer, revokeSession } from "../../../flows/sessions/revocation.js";
import { parseOrRefuse } from "../../../lib/parse.js";
import { parentChangeSchema } from "../../../schemas/control.js";
import { action, page } from "../render-view.js";
import { sessionListView, sessionOf, sessionView } from "./views.js";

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
