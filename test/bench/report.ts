import { availableParallelism, cpus } from "node:os";

export const figure = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const atMost = (bound) => ({ text: `at most ${bound}`, isMetBy: (value) => value <= bound });
export const atLeast = (bound) => ({ text: `at least ${bound}`, isMetBy: (value) => value >= bound });

function table(heading, rows) {
  if (rows.length === 0) return [];
  return [heading, heading.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Collects the figures of a run, and writes them as the Markdown of the benchmark page. */
export class Report {
  #notes = [`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0].model}.`];
  #ratios = [];
  #columns = new Map();
  #ownFigures = [];

  note(sentence) {
    this.#notes.push(sentence);
  }

  /** `value` is absent when the peer was skipped, and `target` when the ratio is only reported. */
  ratio(name, value, target = undefined) {
    if (value === undefined) return void this.#ratios.push([name, "skipped", target?.text ?? "none", ""]);
    const verdict = target && (target.isMetBy(value) ? "yes" : "**no**");
    this.#ratios.push([name, figure(value, value < 0.1 ? 3 : 2), target?.text ?? "none", verdict ?? ""]);
  }

  /** One figure for several servers, by their names. */
  column(title, values) {
    this.#columns.set(title, values);
  }

  /** A figure of kid-mock alone. */
  own(name, text) {
    this.#ownFigures.push([name, text]);
  }

  toString() {
    const columns = [...this.#columns.values()];
    const servers = [...new Set(columns.flatMap(Object.keys))].map((name) => [
      name,
      ...columns.map((values) => (name in values ? figure(values[name]) : "")),
    ]);
    return [
      this.#notes.join("\n"),
      table(["Ratio", "Measured", "Target", "Met"], this.#ratios),
      table(["Server", ...this.#columns.keys()], servers),
      table(["kid-mock alone", "Figure"], this.#ownFigures),
    ]
      .flat()
      .join("\n\n");
  }
}
