import type { FastifyInstance } from "fastify";
import type { ChallengeRow } from "../../db/tables.js";
import { hasExpiredCode, openChallenge } from "../../flows/challenges/challenges.js";
import { challengeOfCode } from "../../flows/challenges/codes.js";
import { queryOf } from "../../http/json.js";
import { isFinal } from "../../schemas/challenge.js";
import { CardLayout, type Page, renderPage } from "../../ui/index.js";
import { codePage } from "./code-page.js";
import { ConsentForm, consentHeading } from "./consent-form.js";
import { answeredPage, outcomePage } from "./consent-outcome.js";
import { submitConsent } from "./consent-post.js";
import type { Draft } from "./draft.js";
import { expiredLink, followLink } from "./links.js";
import type { PageLook } from "./page-look.js";
import type { PageRefusal } from "./page-refusal.js";
import { addPage, type PageCall } from "./page-route.js";

/** A challenge, and the code or emailed link by which the parent came to it. */
interface WayIn {
  readonly challenge: ChallengeRow;
  /** Goes into the form's action, as a frame of another origin has no cookies. */
  readonly query: string;
  readonly expiry: PageRefusal | undefined;
}

type Step = (call: PageCall, way: WayIn, look: PageLook) => Page;

function wayInOf(call: PageCall): WayIn | undefined {
  const { world, request } = call;
  if ("token" in queryOf(request)) {
    const { row, token, isExpired } = followLink(call, "consent", world.store.challenges);
    return { challenge: row, query: `token=${token}`, expiry: isExpired ? expiredLink() : undefined };
  }
  const challenge = challengeOfCode(world, call.query("otp") ?? "");
  if (!challenge) return undefined;
  const expiry = hasExpiredCode(world, challenge) ? expiredLink("code") : undefined;
  return { challenge, query: `otp=${challenge.otp}`, expiry };
}

function askForCode({ request, visit, query }: PageCall): Page {
  if (request.method === "GET" && !("otp" in queryOf(request))) return codePage(visit.basePath);
  const typed = query("otp") ?? "";
  if (typed.trim() === "")
    return codePage(visit.basePath, { status: 400, typed, message: "Enter the code." });
  const message = "This code is not valid. Check it, or ask for a new one: a newer code replaces the old.";
  return codePage(visit.basePath, { status: 404, typed, message });
}

function consentPage(
  { world, visit }: PageCall,
  { challenge, query }: WayIn,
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
          action={`${visit.basePath}/authorize?${query}`}
          draft={draft}
        />
      </CardLayout>
    ),
  });
}

function open(call: PageCall, way: WayIn, look: PageLook): Page {
  const challenge = call.world.transact(() => openChallenge(call.world, way.challenge));
  return consentPage(call, { ...way, challenge }, look);
}

function decide(call: PageCall, way: WayIn, look: PageLook): Page {
  const result = submitConsent(call.world, way.challenge, call.form);
  return "draft" in result
    ? consentPage(call, way, look, result.draft)
    : outcomePage(call, look, way.challenge, result.decided);
}

/** Only a live way in to an open challenge reaches the step. */
function enter(call: PageCall, step: Step): Page {
  const way = wayInOf(call);
  if (!way) return askForCode(call);
  const look = call.admit(way.challenge);
  if (isFinal(way.challenge.status)) return answeredPage(look, way.challenge);
  if (way.expiry) throw way.expiry;
  return step(call, way, look);
}

export function addAuthorizeRoutes(door: FastifyInstance): void {
  addPage(door, "GET", "/authorize", (call) => enter(call, open));
  addPage(door, "POST", "/authorize", (call) => enter(call, decide));
}
