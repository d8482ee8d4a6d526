import type { Product } from "../schemas/seed.js";

/** Keys and tokens that their form gives away, even if the mock does not know them. */
export function withoutCredentials(text: string): string {
  return text
    .replace(/kgs_(test|live)_[\w-]+/g, "kgs_$1_[redacted]")
    .replace(/(kg[ct]_)[\w-]{32,}/g, "$1[redacted]")
    .replace(/eyJ[\w-]+\.[\w-]+\.[\w-]+/g, "[token]");
}

export function secretsOf({ apiKeys, webhook }: Product): (string | undefined)[] {
  return [...apiKeys.map(({ key }) => key), webhook.secret];
}

/** Hides secrets of any form, also as a URL spells them. Only whole words, so that a short one garbles no other. */
export function withoutSecrets(text: string, secrets: readonly (string | undefined)[]): string {
  // The trip through bytes replaces a lone surrogate, which cannot be encoded.
  const present = secrets
    .flatMap((secret) => (secret ? [secret, encodeURIComponent(Buffer.from(secret).toString())] : []))
    .filter((secret) => text.includes(secret))
    .sort((first, second) => second.length - first.length);
  if (present.length === 0) return text;
  const anyOne = present.map((secret) => secret.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  return text.replace(
    new RegExp(`(?<![\\w-])(?:${anyOne})(?![\\w-])`, "g"),
    (secret) => `${/^kgs_(test|live)_/.exec(secret)?.[0] ?? ""}[redacted]`,
  );
}
