import type * as Yaml from "yaml";
import { LIMITS } from "../lib/limits.js";
import { type FieldPath, isPlainObject, Unquoted } from "../lib/normalise.js";
import { quoted } from "../lib/refusal.js";
import { loadYaml, TOO_DEEP } from "./syntax.js";
import { NO_BREAK_AFTER_COLON, SeedTextError } from "./text.js";

type Node = Yaml.ParsedNode;
type Offsets = Map<PropertyKey, number>;

/** A value, and the length that its text would have with every alias written out. */
interface Anchored {
  readonly value: unknown;
  readonly length: number;
}

const MERGE_KEY = "<<";
const KEYS_THAT_MAY_START_WITH_HASH = new Set(["color", "secret"]);

/** A seed's syntax tree as plain values, which remember where in the text each came from. */
export class SeedDocument {
  readonly value: unknown;
  readonly #yaml = loadYaml();
  readonly #text: string;
  readonly #start: number;
  readonly #offsets = new Map<unknown, Offsets>();
  readonly #anchors = new Map<string, Anchored>();
  #aliases = 0;
  #aliasedLength = 0;

  constructor(root: Node, text: string) {
    this.#text = text;
    this.#start = root.range[0];
    this.value = this.#read(root, 0);
  }

  /** Where a field is written or, if it is missing, the nearest thing that holds it. */
  offsetOf(path: FieldPath): number {
    let offset = this.#start;
    let holder = this.value;
    for (const step of path) {
      const offsets = this.#offsets.get(holder) ?? new Map();
      // A jurisdiction's code is in upper case by the time that a problem names it.
      const key = offsets.has(step)
        ? step
        : [...offsets.keys()].find((each) => `${each}`.toUpperCase() === step);
      if (key === undefined) break;
      offset = offsets.get(key);
      holder = (holder as Record<PropertyKey, unknown>)[key];
    }
    return offset;
  }

  #refusal(node: Node, cause: string): SeedTextError {
    return new SeedTextError(this.#text, node.range[0], cause);
  }

  #read(node: Node | null, depth: number): unknown {
    const { isAlias, isScalar, isSeq } = this.#yaml;
    if (node === null) return null;
    if (depth > LIMITS.nesting) throw this.#refusal(node, TOO_DEEP);
    if (isAlias(node)) return this.#resolve(node);
    const aliasedBefore = this.#aliasedLength;
    let value: unknown;
    if (isScalar(node)) value = this.#readScalar(node);
    else value = isSeq(node) ? this.#readList(node, depth) : this.#readMap(node, depth);
    // An anchor counts only once its value is complete, so no value can come to hold itself.
    if (node.anchor) {
      const length = node.range[1] - node.range[0] + this.#aliasedLength - aliasedBefore;
      this.#anchors.set(node.anchor, { value, length });
    }
    return value;
  }

  #resolve(alias: Yaml.Alias.Parsed): unknown {
    const anchored = this.#anchors.get(alias.source);
    if (!anchored) {
      const cause = `the alias ${quoted(`*${alias.source}`)} has no complete anchor above it. If it is text, put it in quotes`;
      throw this.#refusal(alias, cause);
    }
    this.#aliases += 1;
    this.#aliasedLength += anchored.length;
    if (this.#aliases > LIMITS.yamlAliases) {
      throw this.#refusal(alias, `the seed has more than ${LIMITS.yamlAliases} aliases`);
    }
    if (this.#text.length + this.#aliasedLength > LIMITS.seedBytes) {
      throw this.#refusal(alias, `aliases expand the seed to more than ${LIMITS.seedBytes / 2 ** 20} MiB`);
    }
    return anchored.value;
  }

  #readScalar(scalar: Yaml.Scalar.Parsed): unknown {
    const { value, source, type } = scalar;
    if (type !== "PLAIN" || value === null) return value;
    if (typeof value === "number" || typeof value === "boolean") return new Unquoted(source, value);
    // YAML 1.1's booleans, which many people still write.
    if (/^(yes|no|on|off)$/i.test(source)) return new Unquoted(source, /^(yes|on)$/i.test(source));
    if (/^[\u201c\u201d\u201e\u2018\u2019][^\u201c\u201d]*[\u201c\u201d\u2018\u2019]$/.test(source)) {
      throw this.#refusal(scalar, "curly quotes would become part of this value. Use straight ones");
    }
    // YAML has dropped the plain spaces around it, but not the no-break ones.
    return source.trim();
  }

  #readList({ items }: Yaml.YAMLSeq.Parsed, depth: number): unknown[] {
    const list = items.map((item) => {
      // `- name: chat` with a no-break space is valid YAML, for one odd word in place of an object.
      if (this.#yaml.isScalar(item) && item.type === "PLAIN" && /^\w+:[^\P{Zs} ]/u.test(item.source)) {
        throw this.#refusal(item, NO_BREAK_AFTER_COLON);
      }
      return this.#read(item, depth + 1);
    });
    this.#offsets.set(list, new Map(items.map((item, index) => [index, item.range[0]])));
    return list;
  }

  #readMap({ items }: Yaml.YAMLMap.Parsed, depth: number): Record<string, unknown> {
    // With no prototype, `__proto__` is a key like any other.
    const fields: Record<string, unknown> = Object.create(null);
    const offsets: Offsets = new Map();
    const written = new Set<string>();
    for (const { key, value: node } of items) {
      if (!this.#yaml.isScalar(key))
        throw this.#refusal(key, "a key must be text. Put a value with {{…}} in quotes");
      const name = key.source;
      if (written.has(name)) throw this.#refusal(key, `the key ${quoted(name)} appears twice`);
      written.add(name);
      const value = this.#read(node, depth + 1);
      if (name === MERGE_KEY) {
        this.#merge(key, [value].flat(), fields, offsets);
      } else {
        if (node && value === null) this.#refuseValueLostInComment(key, node);
        fields[name] = value;
        offsets.set(name, key.range[0]);
      }
    }
    this.#offsets.set(fields, offsets);
    return fields;
  }

  #merge(key: Node, sources: unknown[], fields: Record<string, unknown>, offsets: Offsets): void {
    for (const source of sources) {
      if (!isPlainObject(source) || source instanceof Unquoted) {
        throw this.#refusal(key, `${MERGE_KEY} takes an alias of an object, or a list of them`);
      }
      for (const [name, offset] of this.#offsets.get(source) ?? []) {
        if (offsets.has(name)) continue;
        fields[String(name)] = source[String(name)];
        offsets.set(name, offset);
      }
    }
  }

  /** `color: #3355ff` is valid YAML for no colour at all, with a comment. */
  #refuseValueLostInComment(key: Yaml.Scalar.Parsed, empty: Node): void {
    const isLost = this.#text[empty.range[1]] === "#" && /^\S/.test(empty.comment ?? "");
    if (isLost && KEYS_THAT_MAY_START_WITH_HASH.has(key.source)) {
      throw this.#refusal(
        key,
        `${key.source}: YAML reads a value that starts with "#" as a comment. Put it in quotes`,
      );
    }
  }
}
