import type { OutgoingHttpHeaders } from "node:http";
import { TARGET_HEADER } from "../rules/acting-product.js";
import type { Answer, Connection } from "./connection.js";
import { at } from "./facts.js";

export interface CallOptions {
  /** In place of the key. `null` sends none. */
  readonly bearer?: string | null;
  readonly target?: string | undefined;
  readonly contentType?: string;
}

const SECRET_FIELDS = ["otp", "oneTimePassword", "challenge.oneTimePassword", "accessToken", "refreshToken"];
/** Hiding anything shorter would garble ordinary words. */
const MIN_SECRET_LENGTH = 6;

/** A server may echo a key without the prefix that gives it away. */
export function secretsOfKey(key: string): string[] {
  const rest = key.replace(/^kgs_test_/, "");
  return rest.length > 2 * MIN_SECRET_LENGTH ? [rest] : [];
}

/** Unlike the log's redaction, it also finds a secret inside a word or in another case, and hides the whole text. */
export function hideSecrets(text: string, secrets: readonly string[]): string {
  const lower = text.toLowerCase();
  const isSecret =
    /kgs_(test|live)_/.test(lower) || secrets.some((each) => lower.includes(each.toLowerCase()));
  return isSecret ? "(redacted)" : text;
}

/** k-ID's API for one key. It remembers the codes and tokens that it was given, so that none is ever printed. */
export class Api {
  readonly #connection: Connection;
  readonly #key: string;
  readonly #secrets: string[];

  constructor(connection: Connection, key: string) {
    this.#connection = connection;
    this.#key = key;
    this.#secrets = secretsOfKey(key);
  }

  get(path: string, query: Record<string, string | number> = {}, options: CallOptions = {}): Promise<Answer> {
    const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]));
    return this.#send("GET", search.size > 0 ? `${path}?${search}` : path, undefined, options);
  }

  /** A text is sent as it is. */
  post(path: string, body: object | string, options: CallOptions = {}): Promise<Answer> {
    return this.#send("POST", path, typeof body === "string" ? body : JSON.stringify(body), options);
  }

  withoutSecrets(text: string): string {
    return hideSecrets(text, this.#secrets);
  }

  async #send(
    verb: "GET" | "POST",
    path: string,
    body: string | undefined,
    options: CallOptions,
  ): Promise<Answer> {
    const { bearer = this.#key, target, contentType = "application/json" } = options;
    const headers: OutgoingHttpHeaders = {
      accept: "application/json",
      "user-agent": "kid-mock compare",
      ...(bearer !== null && { authorization: `Bearer ${bearer}` }),
      ...(target !== undefined && { [TARGET_HEADER]: target }),
      ...(body !== undefined && { "content-type": contentType }),
    };
    const answer = await this.#connection.send({ verb, path, headers, body });
    for (const field of SECRET_FIELDS) {
      const secret = at(answer.body, field);
      if (typeof secret === "string" && secret.length >= MIN_SECRET_LENGTH) this.#secrets.push(secret);
    }
    return answer;
  }
}
