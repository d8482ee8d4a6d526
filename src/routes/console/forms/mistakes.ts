/** A field's path, in which an odd key is quoted. */
const PATH = /(?:[\w$.[\]-]|(?<=\.)"(?:[^"\\]|\\.)*")+/.source;

/** A refusal names each field before its cause: `webhook.url: must be …; name must be provided`. */
const MISTAKE = new RegExp(`^(${PATH})(?:: | (?=must be provided))(.*)$`, "s");
const NEXT_MISTAKE = new RegExp(`; (?=${PATH}(?:: | must be provided))`);

export function mistakesOf(message: string): string[] {
  return message.split(NEXT_MISTAKE);
}

/** What a refusal says of one field, or of an item of it. */
export function mistakeIn(message: string, field: string): string | undefined {
  for (const part of mistakesOf(message)) {
    const [, path = "", cause = ""] = MISTAKE.exec(part) ?? [];
    if (path === field || path.replace(/\[\d+\]$/, "") === field) {
      return cause.charAt(0).toUpperCase() + cause.slice(1);
    }
  }
  return undefined;
}
