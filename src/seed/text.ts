import { isUtf8 } from "node:buffer";

/** A fault in a seed file's encoding or syntax. */
export class SeedTextError extends Error {
  readonly line: number;

  constructor(text: string, offset: number, cause: string) {
    super(cause);
    this.line = lineAt(text, offset);
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

export const NO_BREAK_AFTER_COLON = "a no-break space follows the colon. Use a plain one";

/** What comes along with text from a web page or a chat. The parser's own words would not name it. */
const PASTED_MARKS: readonly (readonly [RegExp, string])[] = [
  [/^```/m, "this line is a Markdown code fence. Remove it"],
  [/^[ -]*[^\P{Zs} ]/mu, "this line is indented with no-break spaces. Use plain ones"],
  [/^[ -]*"?[\w$]+"?:[^\P{Zs} ]/mu, NO_BREAK_AFTER_COLON],
];

/** A likelier cause for a part of the text that has failed. Only its own lines count: elsewhere, a mark may be meant. */
export function pastingMistake(text: string, start: number, end = start): SeedTextError | undefined {
  const from = text.lastIndexOf("\n", start - 1) + 1;
  const lines = text.slice(from, `${text}\n`.indexOf("\n", end));
  for (const [pattern, cause] of PASTED_MARKS) {
    const offset = lines.search(pattern);
    if (offset >= 0) return new SeedTextError(text, from + offset, cause);
  }
  return undefined;
}

const SAVE_AS_UTF8 = "Save the file as UTF-8";

function decodeUtf8(bytes: Buffer): string {
  const text = bytes.toString();
  if (isUtf8(bytes)) return text;
  // Which code page it is in cannot be told from the bytes, and a guess would garble names in silence.
  const reencoded = Buffer.from(text);
  const offset = bytes.findIndex((byte, index) => byte !== reencoded[index]);
  const cause = `this line is not UTF-8; it may be in a legacy encoding such as Windows-1252. ${SAVE_AS_UTF8}`;
  throw new SeedTextError(bytes.toString("latin1"), offset < 0 ? bytes.length : offset, cause);
}

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (isBigEndian ? units.swap16() : units).toString("utf16le");
  if (units.length === bytes.length) return text;
  throw new SeedTextError(text, text.length, `this UTF-16 file ends in half a character. ${SAVE_AS_UTF8}`);
}

/** As YAML prescribes: by a byte-order mark, or else by the zero bytes of the first character. */
function decode(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  if (/^(0000....|fffe0000|..000000)$/.test(start)) {
    throw new SeedTextError("", 0, `this is UTF-32, or not text at all. ${SAVE_AS_UTF8}`);
  }
  if (/^(fffe|..00)/.test(start)) return decodeUtf16(bytes, false);
  return /^(feff|00)/.test(start) ? decodeUtf16(bytes, true) : decodeUtf8(bytes);
}

/** The text of a seed file, with `\n` for every kind of line end. */
export function decodeSeed(bytes: Buffer): string {
  const text = decode(bytes)
    // Joining files leaves byte-order marks at the start of later lines, and Windows' `copy` adds a Ctrl-Z.
    .replace(/^\uFEFF+/gm, "")
    .replace(/\cZ$/, "")
    .replace(/\r\n?/g, "\n");
  const control = /[^\P{Cc}\t\n\x7f-\x9f]/u.exec(text);
  if (!control) return text;
  const code = control[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  throw new SeedTextError(
    text,
    control.index,
    `this line has the control character U+${code}. ${SAVE_AS_UTF8} text`,
  );
}
