import { isLoopback } from "../lib/http.js";
import { SetupError } from "../lib/refusal.js";
import { isHttpUrl } from "../schemas/primitives.js";
import { hideSecrets, secretsOfKey } from "./api.js";

export interface Input {
  readonly url?: string | undefined;
  readonly key?: string | undefined;
  readonly target?: string | undefined;
}

/** Input that is safe to act on. */
export interface Plan {
  readonly url: URL;
  readonly key: string;
  readonly target: string | undefined;
}

/** k-ID's test mode allows 10. The rest is left for whatever else uses the product. */
export const CALLS_PER_SECOND = 8;

/** What a run makes if no probe is skipped and the server answers as the mock does. A test holds these. */
export const CREATES = {
  sessions: 27,
  challenges: 24,
  verifications: 10,
  widgets: 4,
  tokenPairs: 3,
} as const;

// No message here repeats a value, since a key can be pasted into any of them.

function checkedKey(given: string | undefined): string {
  const key = given?.trim();
  if (!key) throw new SetupError("compare needs a test key in the variable KID_API_KEY.");
  if (/kg[sp]_live_/i.test(key))
    throw new SetupError(
      "KID_API_KEY is a live key. compare takes only a test key, which starts with kgs_test_.",
    );
  if (!/^kgs_test_[!-~]+$/.test(key))
    throw new SetupError(
      "KID_API_KEY is not known to be a test key: it must start with kgs_test_, and have no spaces.",
    );
  return key;
}

function checkedUrl(text: string | undefined, key: string): URL {
  if (!text) throw new SetupError("compare needs --url, the API's URL up to /api/v1. It has no default.");
  if (!isHttpUrl(text)) throw new SetupError("--url: must be an https:// URL that ends in /api/v1");
  const url = new URL(text);
  if (url.username || url.password || /[?#]/.test(text) || hideSecrets(text, secretsOfKey(key)) !== text)
    throw new SetupError("--url: must have no credentials, query or fragment");
  if (url.protocol === "http:" && !isLoopback(url.hostname))
    throw new SetupError("--url: must be https://, as the key goes over plain HTTP only to this machine");
  return url;
}

export function planOf({ url, key: givenKey, target }: Input): Plan {
  const key = checkedKey(givenKey);
  if (target !== undefined && !(/^[1-9]\d*$/.test(target) && Number.isSafeInteger(Number(target))))
    throw new SetupError("--target: must be a product's id, in plain digits");
  return { url: checkedUrl(url, key), key, target };
}

/** What a user is told before the first request. */
export function noticeOf({ url, target }: Plan): string {
  const { sessions, challenges, verifications, widgets, tokenPairs } = CREATES;
  return [
    `Comparing ${url.href} with the mock, at no more than ${CALLS_PER_SECOND} calls a second. It takes about a minute.`,
    `For made-up players, in test mode, it will create about ${sessions} sessions, ${challenges} challenges, ${verifications} verifications,`,
    `${widgets} widget links and ${tokenPairs} pairs of access tokens${target ? `, some of them for product ${target}` : ""}.`,
    "An approval also makes sessions in essential and bundled products. Your test webhooks will get the events. No mail is sent.",
  ].join("\n");
}
