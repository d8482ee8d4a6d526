import type { PlayerRow, SessionRow } from "../../../db/tables.js";
import { ageOf } from "../../../flows/access.js";
import { withSessions } from "../../../flows/sessions/families.js";
import {
  Actions,
  type Brand,
  Button,
  CardLayout,
  LinkButton,
  type Page,
  renderPage,
} from "../../../ui/index.js";
import type { World } from "../../../world/world.js";
import { brandWithIcon } from "../../public/call.js";
import type { Draft } from "../../public/draft.js";
import { childInWords, namesInWords } from "../../public/labels.js";
import { SessionForm } from "../session-form.js";
import type { FamilyPaths } from "./paths.js";

interface Question {
  readonly brand?: Brand;
  readonly title: string;
  readonly lead: string;
  readonly consequence: string;
  readonly action: string;
  readonly confirm: string;
  readonly cancel: string;
}

function confirmationPage({ brand, title, lead, consequence, action, confirm, cancel }: Question): Page {
  return renderPage({
    title,
    content: (
      <CardLayout brand={brand} heading={title} lead={lead}>
        <p>{consequence}</p>
        <form method="post" action={action}>
          <Actions>
            <Button variant="danger">{confirm}</Button>
            <LinkButton variant="secondary" href={cancel}>
              Cancel
            </LinkButton>
          </Actions>
        </form>
      </CardLayout>
    ),
  });
}

function whose(world: World, child: PlayerRow | SessionRow): string {
  return childInWords(child.dateOfBirth, ageOf(world, child));
}

export function sessionPage(world: World, paths: FamilyPaths, session: SessionRow, draft?: Draft): Page {
  const brand = brandWithIcon(world, session);
  const title = `Manage ${brand.name}`;
  return renderPage({
    title,
    status: draft?.status,
    content: (
      <CardLayout brand={brand} heading={title} lead={whose(world, session)}>
        <SessionForm world={world} session={session} action={paths.session(session)} draft={draft} />
        <div class="row spread divided">
          <a href={paths.family()}>Back to your children</a>
          <LinkButton small variant="danger" href={paths.revocation(session)}>
            Revoke access
          </LinkButton>
        </div>
      </CardLayout>
    ),
  });
}

export function revocationPage(world: World, paths: FamilyPaths, session: SessionRow): Page {
  const brand = brandWithIcon(world, session);
  return confirmationPage({
    brand,
    title: `Revoke access to ${brand.name}?`,
    lead: whose(world, session),
    consequence:
      "Your child can no longer use it, and their open requests for it are denied. They can ask again.",
    action: paths.revocation(session),
    confirm: "Revoke access",
    cancel: paths.session(session),
  });
}

export function deletionPage(world: World, paths: FamilyPaths, player: PlayerRow): Page {
  const products = withSessions(world, player).sessions.map(({ productId }) =>
    world.catalog.product(productId),
  );
  const loss = products.length > 0 ? `Your child loses access to ${namesInWords(products)}. ` : "";
  return confirmationPage({
    title: "Delete this account?",
    lead: whose(world, player),
    consequence: `${loss}This cannot be undone.`,
    action: paths.deletion(player),
    confirm: "Delete account",
    cancel: paths.family(),
  });
}
