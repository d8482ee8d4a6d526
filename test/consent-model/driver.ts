import { expect } from "vitest";
import { apiAt } from "../support/api.js";
import { deviceAt } from "../support/device.js";
import { getPage, postForm } from "../support/parent-pages.js";
import { keyOf } from "./products.js";

const brief = (value) => JSON.stringify(value).replace(/([\da-f]{4})[\da-f]{4}-[\da-f-]{27}/g, "$1");

/** Reaches a mock only as its users do. A refusal is an answer like any other, and a crash is a failure. */
export class Driver {
  /** Each call in a line, for the report of a failure. */
  calls = [];
  #lastDeliveryId = 0;
  #devices = new Map();

  constructor(url, client) {
    this.url = url;
    this.client = client;
  }

  async #api(verb, { product, mode, initiator }, path, fields) {
    const api = apiAt(this.url, keyOf(initiator ?? product, mode), initiator && product.id);
    const { status, body } = await api[verb](path, fields);
    const answer = [body.errorMessage ?? body.status, body.challenge?.type, body.session?.sessionId];
    const caller = `${initiator ? `${initiator.id} for ` : ""}${product.id} (${mode})`;
    this.calls.push(`${caller} ${path} ${brief(fields)} -> ${brief(answer.filter(Boolean))}`);
    expect([200, 400, 403], JSON.stringify(body)).toContain(status);
    return body;
  }

  get = (caller, path, query) => this.#api("get", caller, path, query);
  post = (caller, path, body) => this.#api("post", caller, path, body);

  /** Posts to the browser API, whose answers must hold nothing that only a backend may see. */
  async fromDevice({ product, mode }, path, fields) {
    const key = `kgp_${mode}_${product.id}`;
    if (!this.#devices.has(key)) this.#devices.set(key, await deviceAt(this.url, key));
    const { status, body } = await this.#devices.get(key).post(path, fields);
    this.calls.push(`${key} ${path} ${brief(fields)} -> ${body.errorMessage ?? body.status ?? ""}`);
    expect([200, 400], JSON.stringify(body)).toContain(status);
    expect(JSON.stringify(body)).not.toMatch(/dateOfBirth|"dob"|kuid|@|http|oneTimePassword/);
    return body;
  }

  /** Calls a method of the control client, such as `"challenges.approve"`. */
  async control(name, ...values) {
    const [noun, verb] = name.split(".");
    const answer = await this.client[noun][verb](...values).catch((error) => {
      expect([400, 404], error.message).toContain(error.status);
      return { status: error.message };
    });
    this.calls.push(`${name} ${brief(values)} -> ${answer?.status ?? ""}`);
    return answer;
  }

  async #page(url, request, fields = {}) {
    const page = await request;
    const place = url.replace(this.url, "").replace(/(token|otp)=[^&]*/, "…");
    this.calls.push(`${place} ${brief(fields)} -> ${page.status} ${page.heading}`);
    expect(page.status, page.text).toBeLessThan(500);
    return page;
  }

  open = (url) => this.#page(url, getPage(url));
  submit = (url, fields) => this.#page(url, postForm(url, fields), fields);

  /** All that exists now, and the events since the last look. */
  async observe() {
    const [challenges, sessions, events] = await Promise.all([
      this.client.challenges.list(),
      this.client.sessions.list(),
      this.client.deliveries.list({ after: this.#lastDeliveryId }),
    ]);
    this.#lastDeliveryId = events.at(-1)?.id ?? this.#lastDeliveryId;
    return { challenges, sessions, events };
  }
}
