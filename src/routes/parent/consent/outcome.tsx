import type { ChallengeRow } from "../../../db/tables.js";
import { candidatesOf, hasLostItsProducts } from "../../../flows/consent/offer.js";
import { sessionOfPlayer } from "../../../flows/lookups.js";
import { Actions, LinkButton, type Page, renderMessagePage } from "../../../ui/index.js";
import { brandWithIcon, type PageCall } from "../../public/call.js";
import type { PageLook } from "../../public/scope.js";
import { familyPaths } from "../family/paths.js";
import { SessionSummary } from "../session-summary.js";

function approvedPage(
  { world, request }: PageCall,
  look: PageLook,
  asked: ChallengeRow,
  decided: ChallengeRow,
): Page {
  const { kuid, productId, approverEmail } = decided;
  const productIds = [productId, ...candidatesOf(world, asked).all.map(({ id }) => id)];
  const sessions = productIds.flatMap((id) => sessionOfPlayer(world, kuid, id) ?? []);
  return renderMessagePage({
    ...look,
    tone: "success",
    title: "Approved",
    text: "Thank you. You can close this page.",
    extra: sessions.length > 0 && (
      <>
        {sessions.map((session) => (
          <SessionSummary world={world} session={session} brand={brandWithIcon(world, session)} />
        ))}
        <Actions>
          {/* The family page cannot be framed, and this one may be. */}
          <LinkButton variant="secondary" target="_blank" href={familyPaths(request, approverEmail).family()}>
            Manage your family
          </LinkButton>
        </Actions>
      </>
    ),
  });
}

function failureOf(
  { world, form }: PageCall,
  asked: ChallengeRow,
): { tone?: "warning"; title: string; text: string } {
  if (form.get("decision") === "deny")
    return { title: "Denied", text: "No consent was given. You can close this page." };
  if (asked.sessionId !== null && !world.store.sessions.find(asked.sessionId)) {
    return {
      tone: "warning",
      title: "Your child needs your consent",
      text: "With that date of birth your child needs your consent to this product. It was never given, so their access has ended until they ask for it.",
    };
  }
  if (hasLostItsProducts(world, asked)) {
    return {
      tone: "warning",
      title: "There is nothing left to approve",
      text: "The products that your child asked for are no longer offered, so no consent was given.",
    };
  }
  return {
    tone: "warning",
    title: "Your child is too young",
    text: "With that date of birth your child is below the minimum age, so no consent was given.",
  };
}

/** What the parent sees after deciding. `asked` is the challenge as it was before. */
export function outcomePage(
  call: PageCall,
  look: PageLook,
  asked: ChallengeRow,
  decided: ChallengeRow,
): Page {
  if (decided.status === "PASS") return approvedPage(call, look, asked, decided);
  return renderMessagePage({ ...look, ...failureOf(call, asked) });
}

export function answeredPage(look: PageLook, { status }: ChallengeRow): Page {
  const answer = status === "PASS" ? "approved" : "denied or withdrawn";
  return renderMessagePage({
    ...look,
    status: 410,
    title: "This link was already used",
    text: `The request has been ${answer}, and that cannot be changed here.`,
  });
}
