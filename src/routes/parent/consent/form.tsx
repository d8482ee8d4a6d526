import type { JSX } from "preact";
import type { WidgetSkips } from "../../../db/details.js";
import type { ChallengeRow } from "../../../db/tables.js";
import { childOf } from "../../../flows/challenges/child.js";
import { lastApproverOf } from "../../../flows/challenges/mail.js";
import { confirmChild, consentOffer, type OfferedProduct } from "../../../flows/consent/offer.js";
import { CHALLENGE_TYPES } from "../../../rules/challenge-types.js";
import type { ChallengeType } from "../../../schemas/challenge.js";
import { Actions, Button, DefinitionList, TextField } from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import { type Draft, DraftForm, type DraftFormProps, mistakeIn } from "../../public/draft.js";
import { DeclaredLinks, Notices } from "../../public/notices.js";
import { EmailField } from "../email-field.js";
import { confirmedChild, offerWords, skipsOf } from "./post.js";
import { OfferedProductSection, ProductQuestions } from "./product.js";

interface ConsentFormProps extends DraftFormProps {
  world: World;
  challenge: ChallengeRow;
}

interface OfferProps {
  world: World;
  challenge: ChallengeRow;
  offer: readonly OfferedProduct[];
  skips: WidgetSkips;
  draft: Draft | undefined;
}

interface Heading {
  readonly heading: string;
  readonly lead: string;
}

const REVIEW = "Review it, then approve or deny.";

/** An age-assurance challenge has no consent page. */
const HEADINGS: Readonly<Record<ChallengeType, ((name: string, place: string) => Heading) | undefined>> = {
  CHALLENGE_PARENTAL_CONSENT: (name) => ({ heading: `Your child is asking to use ${name}`, lead: REVIEW }),
  CHALLENGE_SESSION_UPGRADE: (name) => ({
    heading: `Your child is asking for more in ${name}`,
    lead: "Everything else stays as it is.",
  }),
  CHALLENGE_UPDATE_JURISDICTION: (name, place) => ({
    heading: `${name} now needs your consent`,
    lead: `Your child has moved to ${place}, where a parent must agree.`,
  }),
  CHALLENGE_BULK_APPROVAL_REQUEST: () => ({
    heading: "Your child is asking to use these products",
    lead: REVIEW,
  }),
  CHALLENGE_PARENT_INVITE: (name) => ({
    heading: `Your child invites you to link up in ${name}`,
    lead: "They need no consent, and no permission changes.",
  }),
  CHALLENGE_CUSTOM: (name) => ({ heading: `${name} is asking for your consent`, lead: REVIEW }),
  CHALLENGE_AGE_GATE_AGE_ASSURANCE: undefined,
  CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE: undefined,
};

export function consentHeading(world: World, { type, productId, jurisdiction }: ChallengeRow): Heading {
  const headingOf = HEADINGS[type];
  if (!headingOf) throw new Error(`${type} has no consent page`);
  return headingOf(world.catalog.product(productId).name, jurisdiction);
}

function Offer({ world, challenge, ...shared }: OfferProps): JSX.Element {
  const isBulk = CHALLENGE_TYPES[challenge.type].opened.offers === "requested";
  return (
    <>
      {shared.offer.map((offered) =>
        shared.offer.length === 1 && !isBulk ? (
          <>
            <ProductQuestions {...shared} offered={offered} />
            <DeclaredLinks world={world} of={challenge} />
          </>
        ) : (
          <OfferedProductSection {...shared} world={world} mode={challenge.mode} offered={offered} />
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
  const child =
    claimed && (draft ? confirmedChild(world, claimed, draft.form).child : confirmChild(world, claimed, {}));
  const offer = child ? consentOffer(world, challenge, child) : [];
  return (
    <DraftForm {...form} hidden={{ ...form.hidden, offer: offerWords(offer, skips).join(" ") }}>
      {child ? (
        <Offer world={world} challenge={challenge} offer={offer} skips={skips} draft={draft} />
      ) : (
        <>
          <DefinitionList items={[["Request", challenge.details.scenarioId]]} />
          {!skips.skipDataNotices && <Notices product={world.catalog.product(challenge.productId)} />}
        </>
      )}
      {offer.length === 0 && <DeclaredLinks world={world} of={challenge} />}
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
