import type { WidgetRow } from "../../db/tables.js";
import { passGate } from "../../flows/widgets/steps.js";
import { type Page, Submit, seeOther } from "../../ui/index.js";
import type { Draft } from "../parent/draft-form.js";
import { AgeField, BirthDateField, draftIfRefused, filledIn, postedAge } from "./fields.js";
import { renderStep, type Screen } from "./screen.js";

/** Neutral, as an age gate must be: nothing is filled in, and nothing hints at an age that passes. */
export function renderGate(screen: Screen, draft?: Draft): Page {
  const { call } = screen;
  const asksAge = call.query("ask") === "age";
  return renderStep(screen, {
    heading: asksAge ? "How old are you?" : "When were you born?",
    lead: "We ask so that you get what is right for your age.",
    draft,
    content: (
      <>
        <form method="post" action={screen.href(asksAge ? { ask: "age" } : {})} class="stack">
          {asksAge ? (
            <AgeField label="Your age" draft={draft} />
          ) : (
            <BirthDateField label="Your date of birth" draft={draft} today={call.world.clock.today()} />
          )}
          <Submit name="step" value="gate">
            Continue
          </Submit>
        </form>
        <a href={screen.href(asksAge ? {} : { ask: "age" })}>
          {asksAge ? "Enter a date of birth instead" : "Enter an age instead"}
        </a>
      </>
    ),
  });
}

export function submitGate(screen: Screen, widget: WidgetRow): Page {
  const { call } = screen;
  const draft = draftIfRefused(call, () => {
    const claim = call.form.has("age")
      ? { age: postedAge(call) }
      : { dateOfBirth: filledIn(call, "dateOfBirth") };
    passGate(call.world, widget, claim);
  });
  return draft ? renderGate(screen, draft) : seeOther(screen.href());
}
