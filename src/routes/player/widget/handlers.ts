import type { ChallengeRow, WidgetRow } from "../../../db/tables.js";
import { hasExpiredCode } from "../../../flows/challenges/challenges.js";
import { verificationOfChallenge } from "../../../flows/verification/assurance.js";
import { knowsAge, passGate, widgetStepOf } from "../../../flows/widgets/steps.js";
import { type Page, seeOther } from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import { followLink } from "../../public/links.js";
import type { BrowserEvent } from "../host-bridge.js";
import { linkedFlow } from "../linked-flow.js";
import type { Screen } from "../screen.js";
import { showSimulator } from "../verification/simulator-page.js";
import { submitSimulator } from "../verification/simulator-post.js";
import { renderAskParent, submitMail } from "./ask-parent-step.js";
import { showDeviceConsent, submitAdultCheck, submitDeviceConsent } from "./device-consent-step.js";
import { renderWidgetEnding } from "./ending.js";
import { renderGate, submitGate } from "./gate-step.js";
import { renderManage, submitManage } from "./manage-step.js";
import { renderNotices, submitNotices } from "./notices-step.js";

/** A code that has expired or been replaced also puts the page out of date. */
function stageOf(world: World, widget: WidgetRow): string {
  const step = widgetStepOf(world, widget);
  if (step.name !== "consent") return step.name;
  return hasExpiredCode(world, step.challenge) ? "consent, no code" : `consent, code ${step.challenge.otp}`;
}

/** Moving between the views of one challenge does not announce it again. */
function arrivalEvents({ call }: Screen, { id }: ChallengeRow): BrowserEvent[] {
  if (call.query("view") ?? call.query("method")) return [];
  return [{ eventType: "Widget.AgeGate.Challenge", data: { status: "PENDING", challengeId: id } }];
}

function show(screen: Screen, widget: WidgetRow): Page {
  const { world, query } = screen.call;
  const step = widgetStepOf(world, widget);
  switch (step.name) {
    case "gate":
      if (!knowsAge(world, widget)) return renderGate(screen, widget);
      return show(
        screen,
        world.transact(() => passGate(world, widget, {})),
      );
    case "notices":
      return renderNotices(screen, widget);
    case "consent":
      if (query("view") === "device") return showDeviceConsent(screen, widget, step.challenge);
      return renderAskParent(screen, step.challenge, arrivalEvents(screen, step.challenge));
    case "assurance":
      return showSimulator(
        screen,
        verificationOfChallenge(world, step.challenge),
        arrivalEvents(screen, step.challenge),
      );
    case "manage":
      return renderManage(screen, widget);
    case "finished":
      return renderWidgetEnding(screen, widget, step.result);
  }
}

/** Each form names its step, so one that is posted twice, or from a page left open, only leads to the present step. */
function submit(screen: Screen, widget: WidgetRow): Page {
  const { world, form } = screen.call;
  const step = widgetStepOf(world, widget);
  const posted = form.get("step");
  if (step.name === "gate" && posted === "gate" && !knowsAge(world, widget))
    return submitGate(screen, widget);
  if (step.name === "notices" && posted === "notices") return submitNotices(screen, widget);
  if (step.name === "manage" && posted === "manage") return submitManage(screen, widget);
  if (step.name === "assurance" && form.has("outcome")) {
    return submitSimulator(screen, verificationOfChallenge(world, step.challenge));
  }
  if (step.name === "consent") {
    if (posted === "mail") return submitMail(screen, step.challenge);
    if (posted === "adult-check") return submitAdultCheck(screen, widget);
    if (posted === "consent") return submitDeviceConsent(screen, widget, step.challenge);
  }
  return seeOther(screen.href());
}

export const widget = linkedFlow<WidgetRow>("/widget", {
  follow(call) {
    const link = followLink(call, "widget", call.world.store.widgets);
    if (link.isExpired) call.world.guesses.note("widget-link-life");
    return link;
  },
  stageOf,
  show,
  submit,
});
