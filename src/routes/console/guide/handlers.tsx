import { invalidInput } from "../../../lib/refusal.js";
import type { AgeGateCheckResponse } from "../../../schemas/api/age-gate.js";
import { seeOther } from "../../../ui/index.js";
import type { PageHandler } from "../../pages.js";
import type { ConsoleCall } from "../call.js";
import { Live } from "../components/live.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";
import { send } from "./api-request.js";
import { Guide, type Setback } from "./guide.js";
import { planOf, requestsOf, type StepName } from "./plan.js";

function guideView(_call: ConsoleCall, setback?: Setback): View {
  return {
    title: "A first webhook pair",
    lead: "Each button makes the API call beside it. The curl lines do the same from a terminal.",
    isLive: true,
    content: (
      <Live id="guide">
        <Guide setback={setback} />
      </Live>
    ),
  };
}

function challengeIdIn(answerText: string): string | undefined {
  const answer = JSON.parse(answerText) as AgeGateCheckResponse;
  return answer.status === "CHALLENGE" ? answer.challenge.challengeId : undefined;
}

function stepHandler(step: StepName): PageHandler {
  return action(guideView, async (call) => {
    const plan = planOf(call);
    if (!plan)
      throw invalidInput("There is no Account System Product with a test key and a product to act for");
    if (step !== "check" && !plan.challenge)
      throw invalidInput("That challenge is gone. Start at the first step.");
    const answer = await call.instance.dispatcher.holdDuring(() => send(call, requestsOf(plan)[step]));
    const challenge =
      answer.status === 200 && (step === "check" ? challengeIdIn(answer.text) : plan.challenge?.id);
    if (!challenge) return guideView(call, { step, ...answer });
    return step === "approve"
      ? call.goTo(`/challenges/${challenge}`)
      : seeOther(call.href("/guide", { challenge }));
  });
}

export const show = page(guideView);
export const check = stepHandler("check");
export const mail = stepHandler("mail");
export const approve = stepHandler("approve");
