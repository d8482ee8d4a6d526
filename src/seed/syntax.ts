import type * as Yaml from "yaml";
import { LIMITS } from "../lib/limits.js";
import { loadOnDemand } from "../lib/package-files.js";
import { pastingMistake, SeedTextError } from "./text.js";

export const TOO_DEEP = `the seed is nested more than ${LIMITS.nesting} levels deep`;

const TOKENS_OF_A_LARGE_SEED = 50_000;
const ENTRY_MARKS = new Set([",", "-", "[", "{"]);

const CAUSES: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: "this line is indented with a tab, which YAML forbids. Use spaces",
  BLOCK_AS_IMPLICIT_KEY:
    'a key cannot start here. Check the indentation of this line and the next, and quote any text that holds ": "',
  MULTILINE_IMPLICIT_KEY:
    'this line is no "key: value" pair. Check for a missing colon, or a missing space after it',
  TAG_RESOLVE_FAILED: 'YAML reads a value that starts with "!" as a tag. Put it in quotes',
};

export function loadYaml(): typeof Yaml {
  return loadOnDemand<typeof Yaml>("yaml");
}

/** Editors allow comments in JSON. Blanks take their place, so that every offset still holds. */
function withoutJsonComments(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"?|(?<![:\w/])\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, (match) =>
    match.startsWith('"') ? match : match.replace(/./g, " "),
  );
}

/** The lexer alone is quick and keeps nothing, whereas a tree of millions of tokens would fill the heap. */
function refuseTooManyTokens(text: string): void {
  const { Lexer, CST } = loadYaml();
  let tokens = 0;
  let entries = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (ENTRY_MARKS.has(lexeme) && ++entries > LIMITS.entries) {
      throw new SeedTextError(text, 0, `the seed has more than ${LIMITS.entries} entries in all`);
    }
    if (lexeme !== CST.SCALAR && !lexeme.startsWith(" ") && ++tokens > LIMITS.seedTokens) {
      throw new SeedTextError(
        text,
        0,
        `the seed has more than ${LIMITS.seedTokens} values, marks and line ends`,
      );
    }
  }
}

/** Holds the limits while it reads, before anything recurses into a value or builds all of it. */
function* tokensOf(text: string): Generator<Yaml.CST.Token> {
  const { Lexer, Parser } = loadYaml();
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > LIMITS.nesting + 2) throw new SeedTextError(text, parser.offset - 1, TOO_DEEP);
    const open = parser.stack.at(-1);
    // A list that is only a little too long is left to the check, which can name its field.
    if (open && "items" in open && open.items.length > 2 * LIMITS.listLength) {
      throw new SeedTextError(
        text,
        open.offset,
        `a list or object has more than ${LIMITS.listLength} entries`,
      );
    }
    if (++count === TOKENS_OF_A_LARGE_SEED) refuseTooManyTokens(text);
  }
  yield* parser.end();
}

function refuseFaults(text: string, { errors, warnings }: Yaml.Document.Parsed): void {
  const fault = errors[0] ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (!fault) return;
  const [start, end] = fault.pos;
  throw (
    pastingMistake(text, start, end) ?? new SeedTextError(text, start, CAUSES[fault.code] ?? fault.message)
  );
}

/** The syntax tree of a seed. JSON is YAML too, so one parser gives lines for both. */
export function parseSeedText(text: string, isJson: boolean): Yaml.ParsedNode {
  const { Composer, isScalar } = loadYaml();
  // The parser's own search for duplicate keys takes quadratic time.
  const composer = new Composer({ schema: "core", uniqueKeys: false, resolveKnownTags: false });
  let root: Yaml.ParsedNode | undefined;
  for (const document of composer.compose(tokensOf(isJson ? withoutJsonComments(text) : text), true)) {
    refuseFaults(text, document);
    const { contents, range } = document;
    if (!contents || (isScalar(contents) && contents.value === null)) continue;
    if (root) throw new SeedTextError(text, range[0], "a second YAML document starts here; a seed is one");
    root = contents;
  }
  if (!root) throw new SeedTextError(text, 0, "the file is empty. `kid-mock init` writes one to start from");
  return root;
}
