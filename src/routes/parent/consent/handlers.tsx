import type { ChallengeRow } from "../../../db/tables.js";
import { hasExpiredCode, isOverdue, openChallenge } from "../../../flows/challenges/challenges.js";
import { challengeOfCode } from "../../../flows/challenges/codes.js";
import { isFinal } from "../../../schemas/challenge.js";
import { CardLayout, type Page, renderPage } from "../../../ui/index.js";
import { type PageCall, page } from "../../public/call.js";
import type { Draft } from "../../public/draft.js";
import { expiredLink, followLink } from "../../public/links.js";
import type { PageLook, PageRefusal } from "../../public/scope.js";
import { codePage } from "./code-page.js";
import { ConsentForm, consentHeading } from "./form.js";
import { answeredPage, outcomePage } from "./outcome.js";
import { submitConsent } from "./post.js";

/** A challenge, and the code or emailed link by which the parent came to it. */
interface Entry {
  readonly challenge: ChallengeRow;
  /** Goes into the form's action, as a frame of another origin has no cookies. */
  readonly query: string;
  readonly expiry: PageRefusal | undefined;
  readonly look: PageLook;
}

function entryOf(call: PageCall): Entry | undefined {
  const { world } = call;
  if (call.hasQuery("token")) {
    const { row, token, isExpired } = followLink(call, "consent", world.store.challenges);
    const expiry = isExpired ? expiredLink() : undefined;
    return { challenge: row, query: `token=${token}`, expiry, look: call.admit(row) };
  }
  const challenge = challengeOfCode(world, call.query("otp") ?? "");
  if (!challenge) return undefined;
  const expiry = hasExpiredCode(world, challenge) ? expiredLink("code") : undefined;
  return { challenge, query: `otp=${challenge.otp}`, expiry, look: call.admit(challenge) };
}

function askForCode({ request, query, hasQuery }: PageCall): Page {
  if (request.method !== "POST" && !hasQuery("otp")) return codePage(request.basePath);
  const typed = query("otp") ?? "";
  if (typed.trim() === "")
    return codePage(request.basePath, { status: 400, typed, message: "Enter the code." });
  const message = "This code is not valid. Check it, or ask for a new one: a newer code replaces the old.";
  return codePage(request.basePath, { status: 404, typed, message });
}

function consentPage({ world, request }: PageCall, { challenge, query, look }: Entry, draft?: Draft): Page {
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

function open(call: PageCall, entry: Entry): Page {
  const challenge = call.world.transact(() => openChallenge(call.world, entry.challenge));
  return consentPage(call, { ...entry, challenge });
}

function decide(call: PageCall, entry: Entry): Page {
  const result = submitConsent(call.world, entry.challenge, call.form);
  return "draft" in result
    ? consentPage(call, entry, result.draft)
    : outcomePage(call, entry.look, entry.challenge, result.decided);
}

/** Only a valid code or link of an open challenge reaches the step. */
function enter(call: PageCall, step: (call: PageCall, entry: Entry) => Page): Page {
  const entry = entryOf(call);
  if (!entry) return askForCode(call);
  if (isFinal(entry.challenge.status)) return answeredPage(entry.look, entry.challenge);
  if (isOverdue(call.world, entry.challenge)) throw expiredLink("request");
  if (entry.expiry && !call.hasQuery("token")) call.world.guesses.note("challenge-url-life");
  if (entry.expiry) throw entry.expiry;
  return step(call, entry);
}

export const show = page((call) => enter(call, open));
export const submit = page((call) => enter(call, decide));
