import type { ComponentChildren, JSX } from "preact";
import { fieldName, invalidField, MISSING } from "../../../lib/parse.js";
import { quoted } from "../../../lib/refusal.js";
import { Button } from "../../../ui/index.js";
import { Check, Lines, type Option, optionsOf, Select, Text } from "./fields.js";
import { FormContext, useForm } from "./form.js";
import { FormValues, pathOfField, withPlainBreaks } from "./form-values.js";

/** The name of a setting's field, and the path under which a refusal speaks of it. */
type At = { name: string; path: string };

/** How one setting is shown in a form and read back. The flows judge the values. */
export interface Setting<Value> {
  readonly Field: (at: At) => ComponentChildren;
  readonly show: (value: Value | undefined) => unknown;
  readonly read: (form: FormValues, name: string, before: Value | undefined) => unknown;
}

type KeyOf<Shape> = Shape extends unknown ? keyof Shape & string : never;
type ValueOf<Shape, Key> = Shape extends unknown ? NonNullable<Shape[Key & keyof Shape]> : never;

/** One for every key, optional or not, so that a setting without a field does not compile. */
type Settings<Shape> = { readonly [Key in KeyOf<Shape>]: Setting<ValueOf<Shape, Key>> };

interface Group<Shape> extends Setting<Shape> {
  readonly show: (value: Partial<Shape> | undefined) => object;
  readonly read: (form: FormValues, name: string, before: Shape | undefined) => Record<string, unknown>;
}

/** A field left as it was shown keeps the stored value, even one that its text cannot express. */
export function field<Value>(
  Field: Setting<Value>["Field"],
  toText: (value: Value) => string = String,
  fromText: (typed: string) => unknown = (typed) => typed,
): Setting<Value> {
  const show = (value: Value | undefined): string => (value === undefined ? "" : toText(value));
  return {
    Field,
    show,
    read: (form, name, before) => {
      const typed = form.text(name);
      if (typed === withPlainBreaks(show(before))) return before;
      return typed === "" ? undefined : fromText(typed);
    },
  };
}

export const text = (label: string, hint?: string): Setting<string | number> =>
  field((at) => <Text {...at} label={label} hint={hint} />);

/** For text in which surrounding spaces can only be a slip. */
export const trimmed = (label: string, hint?: ComponentChildren): Setting<string> =>
  field(
    (at) => <Text {...at} label={label} hint={hint} />,
    String,
    (typed) => typed.trim(),
  );

export const check = (label: string, hint?: string): Setting<boolean> =>
  field(
    (at) => <Check {...at} label={label} hint={hint} />,
    (isOn) => (isOn ? "true" : ""),
  );

export const select = (label: string, options: readonly Option[]): Setting<string | boolean> =>
  field((at) => <Select {...at} label={label} options={options} />);

/** Here "false" is a value too, and differs from none. */
export const yesOrNo = (label: string): Setting<boolean> =>
  select(label, optionsOf(["true", "false"], "As usual"));

export const lines = (label: string, hint?: string): Setting<readonly string[]> =>
  field(
    (at) => <Lines {...at} label={label} hint={hint} />,
    (items) => items.join("\n"),
    (typed) => typed.split("\n").filter((line) => line.trim() !== ""),
  );

/** A list whose items hold no spaces or commas, so that either can part them. */
export const words = (label: string, hint: string, separator = " "): Setting<readonly string[]> =>
  field(
    (at) =>
      separator === "\n" ? <Lines {...{ ...at, label, hint }} /> : <Text {...{ ...at, label, hint }} />,
    (items) => items.join(separator),
    (typed) => typed.match(/[^\s,]+/g) ?? [],
  );

/** An object. Its fields follow each other, unless a layout places them. */
export function group<Shape>(
  settings: NoInfer<Settings<Shape>>,
  layout: (fields: NoInfer<Record<KeyOf<Shape>, JSX.Element>>) => ComponentChildren = Object.values,
): Group<Shape> {
  const below = (name: string, key: string): string => (name ? `${name}.${key}` : key);
  const each = <Result,>(
    value: unknown,
    map: (setting: Setting<unknown>, key: string, item: unknown) => Result,
  ): Record<string, Result> =>
    Object.fromEntries(
      Object.entries(settings as Record<string, Setting<unknown>>).map(([key, setting]) => [
        key,
        map(setting, key, (value as Record<string, unknown> | undefined)?.[key]),
      ]),
    );
  return {
    Field: ({ name, path }) =>
      layout(
        each(undefined, ({ Field }, key) => (
          // A mistake in an object as a whole, such as a duplicate, shows at its name.
          <Field name={below(name, key)} path={key === "name" ? path : below(path, key)} />
        )),
      ),
    show: (value) => each(value, ({ show }, _key, item) => show(item)),
    read: (form, name, before) => each(before, ({ read }, key, item) => read(form, below(name, key), item)),
  };
}

/** An object that is left out while all of its fields are empty. */
export function optional<Shape>(setting: Group<Shape>): Setting<Shape> {
  return {
    ...setting,
    read: (...source) => {
      const value = setting.read(...source);
      return Object.values(value).some((item) => item !== undefined) ? value : undefined;
    },
  };
}

function Rows(props: {
  name: string;
  noun: string;
  children: (row: string) => ComponentChildren;
}): JSX.Element {
  const { name, noun, children: fieldsOf } = props;
  const form = useForm();
  const rows = form.values.rows(name);
  const renderRow = (values: FormValues, index: number | "new"): JSX.Element => (
    <div class={`list-row list-row-${noun.replace(" ", "-")}`}>
      <FormContext.Provider value={{ ...form, values }}>{fieldsOf(`${name}[${index}]`)}</FormContext.Provider>
      <Button type="button" small variant="secondary" data-remove-row aria-label={`Remove this ${noun}`}>
        Remove
      </Button>
    </div>
  );
  return (
    <div class="row-list stack">
      {rows.map(renderRow)}
      <template data-list={name} data-next={rows.length}>
        {renderRow(new FormValues([]), "new")}
      </template>
      <Button type="button" small variant="secondary" data-add-row>
        Add a {noun}
      </Button>
    </div>
  );
}

/** A list of objects, one a row. */
export function list<Item>(noun: string, item: NoInfer<Setting<Item>>): Setting<readonly Item[]> {
  return {
    Field: ({ name }) => <Rows {...{ name, noun }}>{(row) => <item.Field name={row} path={row} />}</Rows>,
    show: (items) => items?.map(item.show),
    read: (form, name, before) =>
      form.rows(name).map((row, index) => item.read(row, `${name}[${index}]`, before?.[index])),
  };
}

/** Objects under keys that the user chooses, one a row. `tidy` turns what was typed into the stored key. */
export function record<Item>(
  noun: string,
  key: { name: string; label: string; tidy?: (typed: string) => string },
  item: NoInfer<Group<Item>>,
): Setting<Readonly<Record<string, Item>>> {
  const keyIn = (form: FormValues, row: string): string =>
    (key.tidy ?? String)(form.text(`${row}.${key.name}`));
  function Row({ name, path }: At): JSX.Element {
    const keyPath = `${path}.${fieldName([keyIn(useForm().values, name)])}`;
    return (
      <>
        <Text name={`${name}.${key.name}`} path={keyPath} label={key.label} />
        <item.Field name={name} path={keyPath} />
      </>
    );
  }
  return {
    Field: ({ name, path }) => <Rows {...{ name, noun }}>{(row) => <Row name={row} path={path} />}</Rows>,
    show: (items = {}) =>
      Object.entries(items).map(([id, value]) => ({ [key.name]: id, ...item.show(value) })),
    read: (form, name, before) => {
      const items = new Map<string, unknown>();
      for (const [index, values] of form.rows(name).entries()) {
        const row = `${name}[${index}]`;
        const id = keyIn(values, row);
        const field = pathOfField(`${row}.${key.name}`);
        if (id === "") throw invalidField(field, MISSING);
        if (items.has(id)) throw invalidField(field, `${quoted(id)} is listed twice`);
        items.set(id, item.read(values, row, before?.[id]));
      }
      return items.size > 0 ? Object.fromEntries(items) : undefined;
    },
  };
}
