import { LIMITS } from "../../../lib/limits.js";

/** Browsers send every line break as CRLF. */
export function withPlainBreaks(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** A form's fields as text. Each is named by its path in the input that it makes: `permissions[0].name`. */
export class FormValues {
  readonly #values = new Map<string, string[]>();

  constructor(entries: Iterable<[name: string, value: string]>) {
    for (const [name, value] of entries) {
      const values = this.#values.get(name) ?? [];
      values.push(withPlainBreaks(value));
      this.#values.set(name, values);
    }
  }

  /** The fields that show a value. A list of plain values is one field, given several times. */
  static of(value: object): FormValues {
    return new FormValues(entriesOf(value, ""));
  }

  text(name: string): string {
    return this.all(name)[0] ?? "";
  }

  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  /** An empty field is "", which every schema reads as absent. */
  pick(...names: readonly string[]): Record<string, string> {
    return Object.fromEntries(names.map((name) => [name, this.text(name)]));
  }

  /** The rows of a list field, numbered afresh without the blank ones. One beyond the limit is kept, to be refused. */
  rows(list: string): FormValues[] {
    const rows = new Map<string, [string, string][]>();
    for (const [name, values] of this.#values) {
      if (!name.startsWith(`${list}[`)) continue;
      const end = name.indexOf("]", list.length) + 1;
      const fields = rows.get(name.slice(0, end)) ?? [];
      for (const value of values) if (value !== "") fields.push([name.slice(end), value]);
      rows.set(name.slice(0, end), fields);
    }
    return [...rows.values()]
      .filter((fields) => fields.length > 0)
      .slice(0, LIMITS.listLength + 1)
      .map(
        (fields, index) => new FormValues(fields.map(([name, value]) => [`${list}[${index}]${name}`, value])),
      );
  }
}

function entriesOf(value: unknown, path: string): [string, string][] {
  if (value === undefined || value === null || value === false) return [];
  if (typeof value !== "object") return [[path, String(value)]];
  if (Array.isArray(value)) {
    return value.flatMap((item, index) =>
      entriesOf(item, typeof item === "object" ? `${path}[${index}]` : path),
    );
  }
  return Object.entries(value).flatMap(([key, item]) => entriesOf(item, path ? `${path}.${key}` : key));
}

/** The path that a field's name spells. */
export function pathOfField(name: string): (string | number)[] {
  return (name.match(/[^.[\]]+/g) ?? []).map((step) => (/^\d+$/.test(step) ? Number(step) : step));
}
