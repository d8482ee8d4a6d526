import type { JSX } from "preact";
import type { SessionRow } from "../../../db/tables.js";
import { guardianChoicesOf } from "../../../flows/sessions/guardian.js";
import { Panel, Submit } from "../../../ui/index.js";
import { useCall } from "../call.js";
import { Checks } from "../forms/fields.js";
import { ActionButton, Form } from "../forms/form.js";

export function ParentPanel({ row }: { row: SessionRow }): JSX.Element {
  const managed = guardianChoicesOf(useCall().world, row);
  const path = `/sessions/${row.id}`;
  return (
    <Panel heading="Act as the parent">
      {managed.length > 0 && (
        <Form
          action={`${path}/permissions`}
          initial={{ enabled: managed.filter(({ enabled }) => enabled).map(({ name }) => name) }}
        >
          <Checks
            name="enabled"
            label="Guardian-managed permissions"
            options={managed.map(({ name, required }) => ({ value: name, label: name, locked: required }))}
          />
          <Submit>Save permissions</Submit>
        </Form>
      )}
      {managed.length > 0 && <hr />}
      <div class="buttons">
        <ActionButton
          action={`${path}/revoke`}
          variant="danger"
          confirm="Revoke access and delete this session?"
        >
          Revoke access
        </ActionButton>
        {row.kuid !== null && (
          <ActionButton
            action={`${path}/delete-player`}
            variant="danger"
            confirm="Delete this child's account, with their sessions in every product?"
          >
            Delete the child's account
          </ActionButton>
        )}
      </div>
    </Panel>
  );
}
