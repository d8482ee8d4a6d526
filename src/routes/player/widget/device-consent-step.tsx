import type { JSX } from "preact";
import type { ChallengeRow, WidgetRow } from "../../../db/tables.js";
import { openChallenge } from "../../../flows/challenges/challenges.js";
import { needsAdultCheck, recordAdultCheck } from "../../../flows/widgets/steps.js";
import { invalidInput } from "../../../lib/refusal.js";
import { Alert, Button, Fieldset, type Page, seeOther } from "../../../ui/index.js";
import { ConsentForm, consentHeading } from "../../parent/consent/form.js";
import { submitConsent } from "../../parent/consent/post.js";
import type { Draft } from "../../public/draft.js";
import { draftIfRefused } from "../fields.js";
import { renderStep, type Screen } from "../screen.js";

function OtherWays({ screen }: { screen: Screen }): JSX.Element {
  return <a href={screen.href({ view: "ways" })}>Ask in another way</a>;
}

function renderAdultCheck(screen: Screen, draft?: Draft): Page {
  return renderStep(screen, {
    heading: "Hand this device to a parent or guardian",
    lead: "First we check that they are an adult.",
    draft,
    watch: screen.watch(),
    content: (
      <>
        {screen.call.query("last") === "child" && (
          <Alert tone="warning">Only an adult can give consent.</Alert>
        )}
        <form method="post" action={screen.href({ view: "device" })}>
          <input type="hidden" name="step" value="adult-check" />
          <Fieldset legend="Simulate the check">
            <div class="presets">
              <Button name="outcome" value="adult">
                Adult
              </Button>
              <Button variant="secondary" name="outcome" value="child">
                Not an adult
              </Button>
            </div>
          </Fieldset>
        </form>
        <OtherWays screen={screen} />
      </>
    ),
  });
}

function renderConsent(screen: Screen, challenge: ChallengeRow, draft?: Draft): Page {
  const { world } = screen.call;
  const form = { action: screen.href({ view: "device" }), hidden: { step: "consent" }, draft };
  return renderStep(screen, {
    ...consentHeading(world, challenge),
    status: draft?.status,
    watch: screen.watch(),
    content: (
      <>
        <ConsentForm {...form} world={world} challenge={challenge} />
        <OtherWays screen={screen} />
      </>
    ),
  });
}

export function showDeviceConsent(screen: Screen, widget: WidgetRow, challenge: ChallengeRow): Page {
  const { world } = screen.call;
  const opened = world.transact(() => openChallenge(world, challenge));
  return needsAdultCheck(widget) ? renderAdultCheck(screen) : renderConsent(screen, opened);
}

export function submitAdultCheck(screen: Screen, widget: WidgetRow): Page {
  const { call } = screen;
  const outcome = call.form.get("outcome");
  if (outcome === "child") return seeOther(screen.href({ view: "device", last: "child" }));
  const draft = draftIfRefused(call, () => {
    if (outcome !== "adult") throw invalidInput("Choose one of the outcomes on this page");
    recordAdultCheck(call.world, widget);
  });
  return draft ? renderAdultCheck(screen, draft) : seeOther(screen.href({ view: "device" }));
}

export function submitDeviceConsent(screen: Screen, widget: WidgetRow, challenge: ChallengeRow): Page {
  if (needsAdultCheck(widget)) return seeOther(screen.href({ view: "device" }));
  const { world, form } = screen.call;
  const posted = submitConsent(world, challenge, form);
  return "draft" in posted ? renderConsent(screen, challenge, posted.draft) : seeOther(screen.href());
}
