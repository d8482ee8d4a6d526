import type { JSX } from "preact";
import { fieldName } from "../../../lib/parse.js";
import { Panel } from "../../../ui/index.js";
import { Check, Lines, optionsOf, Select, Text } from "../forms/fields.js";
import { useForm } from "../forms/form.js";
import { RowList } from "../forms/row-list.js";
import { rowsOf } from "./product-input.js";

/** The parts of a product's form that are lists of rows. */

export function PermissionRows(): JSX.Element {
  return (
    <Panel heading="Permissions">
      <p class="muted">A parent cannot withhold an essential one. Every age is optional.</p>
      <RowList name="permissions" noun="permission" rows={rowsOf(useForm().values, "permissions")}>
        {(row) => (
          <>
            <Text name={`${row}.name`} path={row} label="Permission" />
            <Text name={`${row}.minimumAge`} label="Prohibited under" />
            <Text name={`${row}.thresholdAge`} label="Guardian manages under" />
            <Text name={`${row}.defaultOffUnder`} label="Off by default under" />
            <Check name={`${row}.essential`} label="Essential" />
          </>
        )}
      </RowList>
    </Panel>
  );
}

export function NoticeRows(): JSX.Element {
  return (
    <Panel heading="Notices">
      <p class="muted">What the consent page tells the parent about the child's data.</p>
      <RowList name="notices" noun="notice" rows={rowsOf(useForm().values, "notices")}>
        {(row) => (
          <>
            <Text name={`${row}.title`} label="Title" />
            <Lines name={`${row}.text`} label="Text" />
          </>
        )}
      </RowList>
    </Panel>
  );
}

export function PreferenceRows(): JSX.Element {
  return (
    <Panel heading="Preferences">
      <p class="muted">Questions for the parent. The answers become the session's allowances.</p>
      <RowList name="preferences" noun="preference" rows={rowsOf(useForm().values, "preferences")}>
        {(row) => (
          <>
            <Text name={`${row}.name`} path={row} label="Preference" />
            <Select
              name={`${row}.type`}
              label="Type"
              options={optionsOf(["numerical", "selection"], "Choose")}
            />
            <Text name={`${row}.question`} label="Question" />
            <Text name={`${row}.min`} label="Least" />
            <Text name={`${row}.max`} label="Most" />
            <Lines name={`${row}.options`} label="Options, one a line" />
            <Text name={`${row}.default`} label="Default" />
          </>
        )}
      </RowList>
    </Panel>
  );
}

export function JurisdictionRows(): JSX.Element {
  const { values } = useForm();
  const yesOrNo = optionsOf(["true", "false"], "As usual");
  return (
    <Panel heading="Jurisdiction overrides">
      <p class="muted">Where this product differs from a jurisdiction's usual rules.</p>
      <RowList name="jurisdictions" noun="jurisdiction" rows={rowsOf(values, "jurisdictions")}>
        {(row, { code = "" }) => {
          // In a product, overrides are keyed by their code, and so they are in a flow's refusal.
          const path = fieldName(["jurisdictions", code.trim().toUpperCase()]);
          const field = (name: string): { name: string; path: string } => ({
            name: `${row}.${name}`,
            path: `${path}.${name}`,
          });
          return (
            <>
              <Text name={`${row}.code`} path={path} label="ISO code" />
              <Text {...field("minimumAge")} label="Minimum age there" />
              <Text {...field("digitalConsentAge")} label="Consent age" />
              <Text {...field("civilAge")} label="Civil age" />
              <Select {...field("shouldDisplay")} label="Show the gate" options={yesOrNo} />
              <Select {...field("ageAssuranceRequired")} label="Require assurance" options={yesOrNo} />
              <Lines {...field("bannedPermissions")} label="Banned permissions, one a line" />
            </>
          );
        }}
      </RowList>
    </Panel>
  );
}
