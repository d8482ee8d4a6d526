import type { ChallengeRow } from "../../db/tables.js";
import { hasExpiredCode, isOverdue, openChallenge } from "../../flows/challenges/challenges.js";
import { challengeOfCode } from "../../flows/challenges/codes.js";
import { isFinal } from "../../schemas/challenge.js";
import { CardLayout, type Page, renderPage } from "../../ui/index.js";
import { codePage } from "./code-page.js";
import { ConsentForm, consentHeading } from "./consent-form.js";
import { answeredPage, outcomePage } from "./consent-outcome.js";
import { submitConsent } from "./consent-post.js";
import type { Draft } from "./draft.js";
import { expiredLink, followLink } from "./links.js";
import { type PageCall, page } from "./page-call.js";
import type { PageLook } from "./page-look.js";
import type { PageRefusal } from "./page-refusal.js";

/** A challenge, and the code or emailed link by which the parent came to it. */
interface Entry {
  readonly challenge: ChallengeRow;
  /** Goes into the form's action, as a frame of another origin has no cookies. */
  readonly query: string;
  readonly expiry: PageRefusal | undefined;
}

type Step = (call: PageCall, entry: Entry, look: PageLook) => Page;

function entryOf(call: PageCall): Entry | undefined {
  const { world } = call;
  if (call.hasQuery("token")) {
    const { row, token, isExpired } = followLink(call, "consent", world.store.challenges);
    return { challenge: row, query: `token=${token}`, expiry: isExpired ? expiredLink() : undefined };
  }
  const challenge = challengeOfCode(world, call.query("otp") ?? "");
  if (!challenge) return undefined;
  const expiry = hasExpiredCode(world, challenge) ? expiredLink("code") : undefined;
  return { challenge, query: `otp=${challenge.otp}`, expiry };
}

function askForCode({ request, query, hasQuery }: PageCall): Page {
  if (request.method !== "POST" && !hasQuery("otp")) return codePage(request.basePath);
  const typed = query("otp") ?? "";
  if (typed.trim() === "")
    return codePage(request.basePath, { status: 400, typed, message: "Enter the code." });
  const message = "This code is not valid. Check it, or ask for a new one: a newer code replaces the old.";
  return codePage(request.basePath, { status: 404, typed, message });
}

function consentPage(
  { world, request }: PageCall,
  { challenge, query }: Entry,
  look: PageLook,
  draft?: Draft,
): Page {
  const heading = consentHeading(world, challenge);
  return renderPage({
    title: heading.heading,
    status: draft?.status,
    frameAncestors: look.frameAncestors,
    content: (
      <CardLayout brand={look.brand} {...heading}>
        <ConsentForm
          world={world}
          challenge={challenge}
          action={`${request.basePath}/authorize?${query}`}
          draft={draft}
        />
      </CardLayout>
    ),
  });
}

function open(call: PageCall, entry: Entry, look: PageLook): Page {
  const challenge = call.world.transact(() => openChallenge(call.world, entry.challenge));
  return consentPage(call, { ...entry, challenge }, look);
}

function decide(call: PageCall, entry: Entry, look: PageLook): Page {
  const result = submitConsent(call.world, entry.challenge, call.form);
  return "draft" in result
    ? consentPage(call, entry, look, result.draft)
    : outcomePage(call, look, entry.challenge, result.decided);
}

/** Only a valid code or link of an open challenge reaches the step. */
function enter(call: PageCall, step: Step): Page {
  const entry = entryOf(call);
  if (!entry) return askForCode(call);
  const look = call.admit(entry.challenge);
  if (isFinal(entry.challenge.status)) return answeredPage(look, entry.challenge);
  if (isOverdue(call.world, entry.challenge)) throw expiredLink("request");
  if (entry.expiry && !call.hasQuery("token")) call.world.guesses.note("challenge-url-life");
  if (entry.expiry) throw entry.expiry;
  return step(call, entry, look);
}

export const show = page((call) => enter(call, open));
export const submit = page((call) => enter(call, decide));
