import type { WidgetRow } from "../../../db/tables.js";
import { passGate } from "../../../flows/widgets/steps.js";
import { type Page, Submit, seeOther } from "../../../ui/index.js";
import type { Draft } from "../../public/draft.js";
import { AgeField, BirthDateField, draftIfRefused, filledIn, postedAge } from "../fields.js";
import { renderStep, type Screen } from "../screen.js";

/** The page has no platform to ask, so where neither field is approved it asks for the date. */
function gateFields(
  { call: { world } }: Screen,
  widget: WidgetRow,
  prefersAge: boolean,
): { asksAge: boolean; hasChoice: boolean } {
  const approved = world.catalog.placeOf(widget).ageCollectionMethods;
  const takesAge = approved.includes("age-slider");
  const hasChoice = takesAge && approved.includes("date-of-birth");
  if (!hasChoice) world.guesses.note("widget-age-methods");
  return { asksAge: hasChoice ? prefersAge : takesAge, hasChoice };
}

/** Neutral, as an age gate must be: nothing is filled in, and nothing hints at an age that passes. */
export function renderGate(screen: Screen, widget: WidgetRow, draft?: Draft): Page {
  const { call } = screen;
  const { asksAge, hasChoice } = gateFields(screen, widget, call.query("ask") === "age");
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
        {hasChoice && (
          <a href={screen.href(asksAge ? {} : { ask: "age" })}>
            {asksAge ? "Enter a date of birth instead" : "Enter an age instead"}
          </a>
        )}
      </>
    ),
  });
}

export function submitGate(screen: Screen, widget: WidgetRow): Page {
  const { call } = screen;
  const draft = draftIfRefused(call, () => {
    const claim = gateFields(screen, widget, call.form.has("age")).asksAge
      ? { age: postedAge(call) }
      : { dateOfBirth: filledIn(call, "dateOfBirth") };
    passGate(call.world, widget, claim);
  });
  return draft ? renderGate(screen, widget, draft) : seeOther(screen.href());
}
