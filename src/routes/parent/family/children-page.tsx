import type { JSX } from "preact";
import { ageOf } from "../../../flows/access.js";
import { type FamilyChild, familyOf } from "../../../flows/sessions/families.js";
import { Actions, Alert, Badge, CardLayout, LinkButton, type Page, renderPage } from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import type { PageCall } from "../../public/call.js";
import { childInWords, parentInWords } from "../../public/labels.js";
import { SessionSummary } from "../session-summary.js";
import { type FamilyPaths, familyPaths } from "./paths.js";

/** What `?done=` may say, after a form's redirect. */
const CONFIRMATIONS: ReadonlyMap<string | undefined, string> = new Map([
  ["saved", "Your changes were saved."],
  ["revoked", "Access was revoked."],
  ["deleted", "The account was deleted."],
]);

function Child({
  world,
  paths,
  child,
}: {
  world: World;
  paths: FamilyPaths;
  child: FamilyChild;
}): JSX.Element {
  const { player, sessions } = child;
  return (
    <section class="stack divided">
      <div>
        <div class="row spread">
          <h2>{childInWords(player.dateOfBirth, ageOf(world, player))}</h2>
          {player.mode === "live" && <Badge tone="info">Live mode</Badge>}
        </div>
        <p class="muted small">
          <code>kuid {player.id}</code>
        </p>
      </div>
      {sessions.length === 0 && <p class="muted">No product has access.</p>}
      {sessions.map((session) => (
        <SessionSummary
          world={world}
          session={session}
          heading="h3"
          aside={
            <LinkButton
              small
              variant="secondary"
              href={paths.session(session)}
              aria-label={`Manage ${world.catalog.product(session.productId).name}`}
            >
              Manage
            </LinkButton>
          }
        />
      ))}
      <LinkButton small variant="danger" href={paths.deletion(player)}>
        Delete account
      </LinkButton>
    </section>
  );
}

export function childrenPage({ world, request, query }: PageCall, email: string | null): Page {
  const paths = familyPaths(request, email);
  const { children, next } = familyOf(world, email, Number(query("before")) || undefined);
  const confirmation = CONFIRMATIONS.get(query("done"));
  const lead = (
    <>
      {parentInWords(email)} · <a href={paths.parents}>Switch parent</a>
    </>
  );
  return renderPage({
    title: "Your children",
    content: (
      <CardLayout heading="Your children" lead={lead}>
        {confirmation && <Alert tone="success">{confirmation}</Alert>}
        {children.length === 0 && <Alert>There are no children to show for this email.</Alert>}
        {children.map((child) => (
          <Child world={world} paths={paths} child={child} />
        ))}
        {next !== undefined && (
          <Actions>
            <LinkButton variant="secondary" href={paths.family({ before: String(next) })}>
              More children
            </LinkButton>
          </Actions>
        )}
      </CardLayout>
    ),
  });
}
