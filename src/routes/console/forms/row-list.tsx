import type { ComponentChildren, JSX } from "preact";
import { Button } from "../../../ui/index.js";
import { FormContext, useForm } from "./form.js";
import { FormValues, type TextRecord } from "./form-values.js";

interface RowListProps {
  name: string;
  noun: string;
  rows: readonly TextRecord[];
  /** The fields of one row, whose names start with `row`. */
  children: (row: string, values: TextRecord) => ComponentChildren;
}

/** A list of objects. Its rows are numbered afresh, as they are when the form is read. */
export function RowList({ name, noun, rows, children: fieldsOf }: RowListProps): JSX.Element {
  const form = useForm();
  const renderRow = (index: number | "new", values: TextRecord): JSX.Element => (
    <div class={`list-row list-row-${name}`}>
      {fieldsOf(`${name}[${index}]`, values)}
      <Button type="button" small variant="secondary" data-remove-row aria-label={`Remove this ${noun}`}>
        Remove
      </Button>
    </div>
  );
  return (
    <div class="row-list stack">
      <FormContext.Provider value={{ ...form, values: FormValues.of({ [name]: rows }) }}>
        {rows.map((values, index) => renderRow(index, values))}
        <template data-next={rows.length}>{renderRow("new", {})}</template>
      </FormContext.Provider>
      <Button type="button" small variant="secondary" data-add-row>
        Add a {noun}
      </Button>
    </div>
  );
}
