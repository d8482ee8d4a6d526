import type { JSX } from "preact";
import type { WidgetSkips } from "../../db/details.js";
import type { ChallengeRow } from "../../db/tables.js";
import { lastApproverOf } from "../../flows/challenges/mail.js";
import { childOf } from "../../flows/consent/approval.js";
import { consentOffer, type OfferedProduct } from "../../flows/consent/offer.js";
import { Actions, Button, DefinitionList, TextField } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import { confirmedChild, offerWords, skipsOf } from "./consent-post.js";
import { OfferedProductSection, ProductQuestions } from "./consent-product.js";
import { type Draft, mistakeIn } from "./draft.js";
import { DraftForm, type DraftFormProps } from "./draft-form.js";
import { EmailField } from "./email-field.js";
import { Notices } from "./notices.js";

interface ConsentFormProps extends DraftFormProps {
  world: World;
  challenge: ChallengeRow;
}

interface OfferProps {
  challenge: ChallengeRow;
  offer: readonly OfferedProduct[];
  skips: WidgetSkips;
  draft: Draft | undefined;
}

export function consentHeading(world: World, challenge: ChallengeRow): { heading: string; lead: string } {
  const { name } = world.catalog.product(challenge.productId);
  const review = "Review it, then approve or deny.";
  switch (challenge.type) {
    case "CHALLENGE_SESSION_UPGRADE":
      return { heading: `Your child is asking for more in ${name}`, lead: "Everything else stays as it is." };
    case "CHALLENGE_UPDATE_JURISDICTION":
      return {
        heading: `${name} now needs your consent`,
        lead: `Your child has moved to ${challenge.jurisdiction}, where a parent must agree.`,
      };
    case "CHALLENGE_BULK_APPROVAL_REQUEST":
      return { heading: "Your child is asking to use these products", lead: review };
    case "CHALLENGE_CUSTOM":
      return { heading: `${name} is asking for your consent`, lead: review };
    default:
      return { heading: `Your child is asking to use ${name}`, lead: review };
  }
}

function Offer({ challenge, ...shared }: OfferProps): JSX.Element {
  const isBulk = challenge.type === "CHALLENGE_BULK_APPROVAL_REQUEST";
  return (
    <>
      {shared.offer.map((offered) =>
        shared.offer.length === 1 && !isBulk ? (
          <ProductQuestions {...shared} offered={offered} />
        ) : (
          <OfferedProductSection
            {...shared}
            offered={offered}
            isSettled={isBulk && offered.session !== undefined}
          />
        ),
      )}
    </>
  );
}

/** Any challenge that an adult settles. `submitConsent` reads what it posts. */
export function ConsentForm({ world, challenge, ...form }: ConsentFormProps): JSX.Element {
  const skips = skipsOf(challenge);
  const { draft } = form;
  const claimed = childOf(world, challenge);
  const child = claimed && draft ? confirmedChild(world, claimed, draft.form).child : claimed;
  const offer = child ? consentOffer(world, challenge, child) : [];
  return (
    <DraftForm {...form} hidden={{ ...form.hidden, offer: offerWords(offer, skips).join(" ") }}>
      {child ? (
        <Offer challenge={challenge} offer={offer} skips={skips} draft={draft} />
      ) : (
        <>
          <DefinitionList items={[["Request", challenge.details.scenarioId]]} />
          {!skips.skipDataNotices && <Notices product={world.catalog.product(challenge.productId)} />}
        </>
      )}
      {child && (
        <TextField
          type="date"
          label="Your child's date of birth"
          name="dateOfBirth"
          id="dateOfBirth"
          value={draft?.form.get("dateOfBirth") ?? child.dateOfBirth}
          max={world.clock.today()}
          required
          hint="Correct it if it is wrong."
          error={mistakeIn(draft, "dateOfBirth")}
        />
      )}
      <EmailField
        value={draft?.form.get("email") ?? challenge.details.emailedTo ?? lastApproverOf(world, challenge)}
        hint="Needed to approve. No mail is sent."
        error={mistakeIn(draft, "email")}
      />
      <Actions>
        <Button name="decision" value="approve">
          Approve
        </Button>
        <Button name="decision" value="deny" variant="secondary">
          Deny
        </Button>
      </Actions>
    </DraftForm>
  );
}
