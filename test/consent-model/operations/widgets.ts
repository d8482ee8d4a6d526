import fc from "fast-check";
import { PARENT } from "../../support/parent-pages.js";
import { isAssurance, isOpen } from "../contract.js";
import { anyChild, anyPick, childOf, mostly, picked } from "../inputs.js";
import { anyProductId } from "../products.js";
import { anyAnswer, anyFinding, approveOnPage, proveOnPage, stepAbout } from "./decisions.js";
import { onSession } from "./requests.js";

/** Opens the page, and gives the claimed date if it is asked for. */
async function passGate(mock, model, widget) {
  const page = await mock.open(widget.url);
  const isAsked = "dateOfBirth" in page.fields;
  if (isAsked) await mock.submit(widget.url, { step: "gate", dateOfBirth: widget.claimed });
  widget.isAtGate = false;
  widget.sessionId = model.sessionOf(widget.kuid, widget.product)?.id;
  const { product, mode, kuid, jurisdiction, signal, claimed, hasClaim } = widget;
  return {
    product,
    mode,
    kuid,
    jurisdiction,
    signal,
    claimed: isAsked || hasClaim ? claimed : undefined,
    widget,
  };
}

/** Accepts the notices if they are due, and then answers the widget's challenge on the same device. */
async function goOn(mock, model, widget, input) {
  const { url, challenge, product, mode } = widget;
  await mock.submit(url, { step: "notices" });
  widget.isDone = true;
  if (!challenge || !isOpen(challenge)) return { product, mode };
  const step = stepAbout(model, challenge);
  if (isAssurance(challenge)) return { ...step, ...(await proveOnPage(mock, url, input)) };
  await mock.submit(`${url}&view=device`, { step: "adult-check", outcome: "adult" });
  return { ...step, ...(await approveOnPage(mock, model, `${url}&view=device`, input)) };
}

export const WIDGETS = {
  gateWidget: {
    weight: 4,
    input: {
      productId: anyProductId,
      kind: fc.constantFrom("e2e", "e2e", "age-gate"),
      hasClaim: fc.boolean(),
      isOpened: mostly(true, false),
      ...anyChild,
    },
    async run(mock, model, { kind, ...input }) {
      const step = { product: model.products.get(input.productId), ...childOf(model, input) };
      const hasClaim = input.hasClaim && kind === "e2e";
      const { jurisdiction, kuid, signal: platformAgeSignal, claimed } = step;
      const request = { jurisdiction, kuid, platformAgeSignal, dateOfBirth: hasClaim ? claimed : undefined };
      const { id, url } = await mock.post(step, `/widget/generate-${kind}-url`, request);
      if (!id) return step;
      const widget = { ...step, id, url, hasClaim, isAtGate: true };
      model.widgets.push(widget);
      return input.isOpened ? passGate(mock, model, widget) : step;
    },
  },

  continueWidget: {
    weight: 4,
    input: { pick: anyPick, ...anyAnswer, ...anyFinding },
    async run(mock, model, input) {
      const widget = picked(
        model.widgets.filter(({ isDone }) => !isDone),
        input.pick,
      );
      return widget && (widget.isAtGate ? passGate(mock, model, widget) : goOn(mock, model, widget, input));
    },
  },

  noticesWidget: onSession(1, {}, async (mock, model, _input, step) => {
    const { sessionId, jurisdiction } = step;
    const link = await mock.post(step, "/widget/generate-direct-notices-url", { sessionId, jurisdiction });
    model.widgets.push({ ...step, ...link });
  }),

  permissionsWidget: onSession(
    2,
    { grantsAll: mostly(true, false) },
    async (mock, model, { grantsAll }, step) => {
      const { sessionId, product } = step;
      const request = { sessionId, email: PARENT };
      const { url } = await mock.post(step, "/widget/generate-manage-session-permissions-url", request);
      if (!url) return { permissionsWidget: "refused" };
      const managed = model.sessions
        .get(sessionId)
        .read.permissions.filter((each) => each.managedBy === "GUARDIAN");
      const names = grantsAll ? managed.map(({ name }) => name) : [];
      const { fields, action } = await mock.open(url);
      await mock.submit(action, { ...fields, [`permission:${product.id}`]: names });
      return { permissionsWidget: "saved" };
    },
    ({ permissions }) => permissions.some(({ managedBy, enabled }) => managedBy === "GUARDIAN" && !enabled),
  ),
};
