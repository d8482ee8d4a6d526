import type { JSX } from "preact";
import type { SessionRow } from "../../db/tables.js";
import { changeAsParent, guardianChoicesOf } from "../../flows/sessions/guardian.js";
import { presentSession } from "../../flows/sessions/sessions.js";
import { Alert, Submit } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import { type Draft, DraftForm, type DraftFormProps } from "../public/draft.js";
import { DeclaredLinks } from "../public/notices.js";
import { PermissionFields, PermissionStates, readPermissions } from "./permission-fields.js";
import { PreferenceFields, readPreferences } from "./preference-fields.js";

interface SessionFormProps extends DraftFormProps {
  world: World;
  session: SessionRow;
}

/** A session's permissions and preferences, for a parent to change. */
export function SessionForm({ world, session, ...form }: SessionFormProps): JSX.Element {
  const { draft } = form;
  const product = world.catalog.productOf(session);
  const choices = guardianChoicesOf(world, session);
  const others = presentSession(world, session).permissions.filter((each) => each.managedBy !== "GUARDIAN");
  const hasPreferences = session.hasParent && product.preferences.length > 0;
  return (
    <DraftForm {...form}>
      <PermissionFields product={product} choices={choices} draft={draft} />
      {others.length > 0 && (
        <div>
          <p class="group-title">Not yours to set</p>
          <PermissionStates permissions={others} />
        </div>
      )}
      {hasPreferences && <PreferenceFields product={product} answers={session.answers} draft={draft} />}
      <DeclaredLinks world={world} of={session} />
      {hasPreferences || choices.some(({ required }) => !required) ? (
        <Submit>Save</Submit>
      ) : (
        <Alert>There is nothing here for a parent to change.</Alert>
      )}
    </DraftForm>
  );
}

/** Saves what a SessionForm posted, or changes nothing and gives the form back. */
export function submitSessionForm(
  world: World,
  session: SessionRow,
  form: URLSearchParams,
  approverEmail?: string,
): Draft | undefined {
  const product = world.catalog.productOf(session);
  const permissions = readPermissions(product, form);
  const preferences = readPreferences(product, form);
  const mistakes = [...permissions.mistakes, ...preferences.mistakes];
  if (mistakes.length > 0) return { status: 400, form, mistakes };
  // A birthday may have taken a permission out of the parent's hands since the page was shown.
  const managed = guardianChoicesOf(world, session).map(({ name }) => name);
  const enabled = permissions.names.filter((name) => managed.includes(name));
  const { answers } = preferences;
  world.transact(() => changeAsParent(world, session, { enabled, answers, approverEmail }));
  return undefined;
}
