import type { ChallengeRow } from "../../../db/tables.js";
import { presentChallenge } from "../../../flows/challenges/challenges.js";
import { mailChallenge } from "../../../flows/challenges/mail.js";
import { Actions, Alert, Button, LinkButton, type Page, QrCode, seeOther } from "../../../ui/index.js";
import type { Draft } from "../../public/draft.js";
import { AddressField, draftIfRefused, filledIn } from "../fields.js";
import type { BrowserEvent } from "../host-bridge.js";
import { renderStep, type Screen } from "../screen.js";

/** The four ways to reach a parent. The page moves on by itself when one of them has decided. */
export function renderAskParent(
  screen: Screen,
  challenge: ChallengeRow,
  events: readonly BrowserEvent[],
  draft?: Draft,
): Page {
  const { world, request } = screen.call;
  const { url, oneTimePassword } = world.transact(() => presentChallenge(world, request.baseUrl, challenge));
  const { emailedTo } = challenge.details;
  return renderStep(screen, {
    heading: "Ask a parent or guardian",
    lead: "This page moves on when they have decided.",
    events,
    draft,
    watch: screen.watch(),
    content: (
      <>
        <Actions>
          <LinkButton href={screen.href({ view: "device" })}>Continue on this device</LinkButton>
        </Actions>
        <div class="code-and-qr">
          <div class="center">
            <p class="small muted">On their own device, they can enter</p>
            <p class="one-time-code">{oneTimePassword}</p>
            <p class="small muted">
              at{" "}
              <a href={`${request.baseUrl}/authorize`} target="_blank" rel="noopener">
                {request.baseUrl.replace(/^https?:\/\//, "")}/authorize
              </a>
            </p>
          </div>
          <QrCode value={url} label="or scan this code" />
        </div>
        {emailedTo && !draft && (
          <Alert tone="success">
            Sent to <bdi>{emailedTo}</bdi>. It is in the mock's inbox.
          </Alert>
        )}
        <form method="post" action={screen.href({ view: "ways" })} class="field-and-button">
          <AddressField label="Or email them a link" draft={draft} />
          <Button variant="secondary" name="step" value="mail">
            Send
          </Button>
        </form>
      </>
    ),
  });
}

export function submitMail(screen: Screen, challenge: ChallengeRow): Page {
  const { call } = screen;
  const draft = draftIfRefused(call, () => {
    mailChallenge(call.world, call.request.baseUrl, challenge, filledIn(call, "email"));
  });
  return draft ? renderAskParent(screen, challenge, [], draft) : seeOther(screen.href({ view: "ways" }));
}
