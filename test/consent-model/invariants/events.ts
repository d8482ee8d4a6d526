import { expect } from "vitest";
import { isOpen } from "../contract.js";

function subjectOf(model, changes, { eventType, data }) {
  if (eventType === "Challenge.StateChange") return model.challenges.get(data.id);
  if (eventType.startsWith("Session.")) return model.sessions.get(data.id);
  if (eventType.startsWith("Verification."))
    return model.verifications.get(data.id ?? data.verifications[0].id);
  return changes.find(({ session }) => session.kuid === data.kuid && session.product.id === data.productId)
    ?.session;
}

/** Each event once, with the copies that were made of it. */
function copiesByEvent(events) {
  const copies = new Map();
  for (const { productId, body } of events) {
    const { onBehalfOfProductId, initiatedByProductId, ...data } = body.data;
    const event = JSON.stringify({ eventType: body.eventType, data });
    copies.set(event, [
      ...(copies.get(event) ?? []),
      { productId, onBehalfOfProductId, initiatedByProductId },
    ]);
  }
  return [...copies].map(([event, recipients]) => [JSON.parse(event), recipients]);
}

const goneIn = (changes) => changes.filter(({ after }) => !after).map(({ session }) => session);

/** 5. Every event reaches only its product and has its twin, and nothing stays open once its session is gone. */
export const NOTHING_STRAYS_OR_LINGERS = {
  eventsPair({ model, changes, events, reached }) {
    for (const [event, recipients] of copiesByEvent(events)) {
      const { product, initiator } = subjectOf(model, changes, event);
      const pair = [
        { productId: initiator?.id, onBehalfOfProductId: product.id },
        { productId: product.id, initiatedByProductId: initiator?.id },
      ];
      const isPaired = model.exists(initiator);
      expect(recipients, JSON.stringify(event)).toEqual(isPaired ? pair : [{ productId: product.id }]);
      if (event.eventType.startsWith("Verification.")) continue;
      expect(event.data.productId).toBe(product.id);
      reached(`${isPaired ? "paired" : "single"} ${event.data.status ?? event.eventType}`);
      if (initiator && !isPaired) reached("an event's initiator was deleted");
    }
  },

  postsReachTheirProduct({ model, events, posts, reached }) {
    for (const { productId, body } of events) {
      const recipient = model.products.get(productId);
      model.addressed.set(`${recipient.webhookUrl} ${JSON.stringify(body)}`, recipient);
    }
    for (const post of posts) {
      expect(model.addressed.has(post), `an event was made for ${post}`).toBe(true);
      if (!model.exists(model.addressed.get(post))) reached("a retry outlives its product");
    }
  },

  changesAreAnnounced({ model, statusesBefore, changes, events }) {
    const sent = copiesByEvent(events).map(
      ([{ eventType, data }]) => `${data.id} ${data.status ?? eventType}`,
    );
    for (const { id, status } of model.challenges.values()) {
      const before = statusesBefore.get(id) ?? "PENDING";
      const announced = ["IN_PROGRESS", "PASS", "FAIL"].filter((each) => sent.includes(`${id} ${each}`));
      if (!isOpen({ status: before }))
        expect([status, ...announced], "a final state stays").toEqual([before]);
      else
        expect(announced.filter((each) => each !== "IN_PROGRESS")).toEqual(
          isOpen({ status }) ? [] : [status],
        );
    }
    for (const { id } of goneIn(changes)) expect(sent).toContain(`${id} Session.Delete`);
  },

  challengesEnd({ model, step, statusesBefore, changes, reached }) {
    for (const challenge of model.challenges.values()) {
      const restsOn = ({ id, kuid, product }) =>
        challenge.sessionId === id ||
        (step.isRevocation && kuid && challenge.kuid === kuid && challenge.product === product);
      if (!goneIn(changes).some(restsOn) && !(step.isAccountDeletion && challenge.kuid === step.kuid))
        continue;
      expect(isOpen(challenge), `${challenge.type} is still open`).toBe(false);
      if (isOpen({ status: statusesBefore.get(challenge.id) }))
        reached("an open challenge loses its session");
    }
  },

  async widgetsEnd({ mock, model, step, changes, reached }) {
    for (const widget of model.widgets) {
      const hasLostSession = goneIn(changes).some(({ id }) => id === widget.sessionId);
      // One that nobody has opened may find out when it is.
      const hasLostPlayer = widget === step.widget && widget.kuid && !model.players.has(widget.kuid);
      if (!hasLostSession && !hasLostPlayer) continue;
      const answer = await mock.get(widget, "/widget/get-status", { widgetId: widget.id });
      expect(isOpen(answer), `the widget is ${answer.status}`).toBe(false);
      if (hasLostSession && !widget.isDone) reached("an open widget loses its session");
    }
  },

  savingPassesUpgrades({ model, step, statusesBefore, reached }) {
    if (!step.permissionsWidget) return;
    const { permissions } = model.sessions.get(step.sessionId).read;
    const hasGuardian = permissions.some(({ managedBy }) => managedBy === "GUARDIAN");
    if (hasGuardian) expect(step.permissionsWidget, "the permissions widget").toBe("saved");
    if (step.permissionsWidget !== "saved") return;
    const isOn = (name) => permissions.some((each) => each.name === name && each.enabled);
    for (const { id, type, sessionId, names, status } of model.challenges.values()) {
      if (type !== "CHALLENGE_SESSION_UPGRADE" || sessionId !== step.sessionId || !names.every(isOn))
        continue;
      if (!isOpen({ status: statusesBefore.get(id) })) continue;
      expect(status, "an upgrade whose permissions are on").toBe("PASS");
      reached("the permissions widget grants an open upgrade");
    }
  },
};
