import type * as Yaml from "yaml";
import { LIMITS } from "../lib/limits.js";
import { loadOnDemand } from "../package-files.js";
import { SeedTextError } from "./text.js";

export const TOO_DEEP = `the seed is nested more than ${LIMITS.nesting} levels deep`;

const CAUSES: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: "this line is indented with a tab, which YAML forbids. Use spaces",
  BLOCK_AS_IMPLICIT_KEY:
    'a key cannot start here. Check the indentation of this line and the next, and quote any text that holds ": "',
  MULTILINE_IMPLICIT_KEY:
    'this line is no "key: value" pair. Check for a missing colon, or a missing space after it',
  TAG_RESOLVE_FAILED: 'YAML reads a value that starts with "!" as a tag. Put it in quotes',
};

/** What comes along with text from a web page or a chat. The parser's own words would not name it. */
const PASTED_MARKS: readonly (readonly [RegExp, string])[] = [
  [/^```/m, "this line is a Markdown code fence. Remove it"],
  [/^[ -]*[^\P{Zs} ][\p{Zs}-]*"?[\w$]+"?:/mu, "this line is indented with no-break spaces. Use plain ones"],
  [/^[ -]*"?[\w$]+"?:[^\P{Zs} ]/mu, "a no-break space follows the colon. Use a plain one"],
];

export function loadYaml(): typeof Yaml {
  return loadOnDemand<typeof Yaml>("yaml");
}

/** Editors allow comments in JSON. Blanks take their place, so that every offset still holds. */
function withoutJsonComments(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"?|(?<![:\w/])\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, (match) =>
    match.startsWith('"') ? match : match.replace(/./g, " "),
  );
}

/** Stops at the first level too many, before anything recurses into it. */
function* tokensOf(text: string): Generator<Yaml.CST.Token> {
  const { Lexer, Parser } = loadYaml();
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > LIMITS.nesting + 2) throw new SeedTextError(text, parser.offset - 1, TOO_DEEP);
  }
  yield* parser.end();
}

function refuseFaults(text: string, { errors, warnings }: Yaml.Document.Parsed): void {
  const fault = errors[0] ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) throw new SeedTextError(text, fault.pos[0], CAUSES[fault.code] ?? fault.message);
}

function refusePastedMarks(text: string): void {
  for (const [pattern, cause] of PASTED_MARKS) {
    const offset = text.search(pattern);
    if (offset >= 0) throw new SeedTextError(text, offset, cause);
  }
}

/** The syntax tree of a seed. JSON is YAML too, so one parser gives lines for both. */
export function parseSeedText(text: string, isJson: boolean): Yaml.ParsedNode {
  const { Composer, isScalar } = loadYaml();
  refusePastedMarks(text);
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
