import { LIMITS } from "../../../lib/limits.js";

export type TextRecord = Record<string, string>;

/** A form's fields as text. Each is named by its path in the input that it makes: `permissions[0].name`. */
export class FormValues {
  readonly #values = new Map<string, string[]>();

  constructor(entries: Iterable<[name: string, value: string]>) {
    for (const [name, value] of entries) {
      const values = this.#values.get(name) ?? [];
      // Browsers send every line break as CRLF.
      values.push(value.replaceAll("\r\n", "\n"));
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
  pick(...names: readonly string[]): TextRecord {
    return Object.fromEntries(names.map((name) => [name, this.text(name)]));
  }

  /** The rows of a list field, without the blank ones. One beyond the limit is kept, to be refused. */
  rows(list: string, columns: readonly string[]): TextRecord[] {
    const rowNames = [...this.#values.keys()]
      .filter((name) => name.startsWith(`${list}[`))
      .map((name) => name.slice(0, name.indexOf("]") + 1));
    return [...new Set(rowNames)]
      .map((row) => Object.fromEntries(columns.map((column) => [column, this.text(`${row}.${column}`)])))
      .filter((row) => Object.values(row).some((text) => text !== ""))
      .slice(0, LIMITS.listLength + 1);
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

/** The items of a field that takes one a line. */
export function linesOf(text = ""): string[] {
  return text.split("\n").filter((line) => line.trim() !== "");
}
