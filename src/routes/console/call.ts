import type { FastifyRequest } from "fastify";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { invalidInput, notFound, quoted, type Refusal } from "../../lib/refusal.js";
import type { Instance } from "../../runtime/instance.js";
import { formOf, type Page, paramValue, queryValue, seeOther } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import { FormValues } from "./forms/form-values.js";
import { CONSOLE_PREFIX, type Notice } from "./view.js";

export type Query = Readonly<Record<string, string | number | undefined>>;

/** One request to the console. */
export class ConsoleCall {
  readonly instance: Instance;
  readonly world: World;
  /** What was posted, whether or not it came as a form should. */
  readonly typed: FormValues;

  /** With a `refusal`, the request's form is being shown again. */
  constructor(
    readonly request: FastifyRequest,
    readonly refusal?: Refusal,
  ) {
    this.instance = request.instance;
    this.world = request.world;
    this.typed = new FormValues(formOf(request));
  }

  /** Any other kind of body would read as a form with every field cleared. */
  get form(): FormValues {
    if (!/^application\/x-www-form-urlencoded\s*(;|$)/i.test(this.request.headers["content-type"] ?? "")) {
      throw invalidInput("Content-Type: must be application/x-www-form-urlencoded");
    }
    return this.typed;
  }

  param(name: string): string {
    return paramValue(this.request, name);
  }

  numberParam(name: string): number {
    const text = this.param(name);
    if (!/^[1-9]\d{0,15}$/.test(text)) throw notFound(`${quoted(text)} is no id`);
    return Number(text);
  }

  query(name: string): string | undefined {
    return queryValue(this.request, name);
  }

  /** A link to a console path, which keeps the public URL's and the sandbox's prefixes. */
  href(path: string, query: Query = {}): string {
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries(query)) if (value !== undefined) search.set(name, `${value}`);
    return `${this.request.basePath}${path === "/" ? "" : CONSOLE_PREFIX}${path}${search.size > 0 ? `?${search}` : ""}`;
  }

  /**
   * The page that is being shown, or from which a form with an `origin` field was posted, below `basePath`.
   * It is empty unless that is a page of the console, so that it is safe to redirect to.
   */
  get origin(): string {
    const url = this.request.method === "POST" ? this.typed.text("origin") : this.request.url;
    return /^\/(console(\/[\w-]+)*)?(\?[\w=&%+.-]*)?$/.test(url) ? url.replace(/[?&]done=[\w-]*$/, "") : "";
  }

  /** To the page that held the form, or else to `path`. */
  goBack(path: string, fragment?: string): Page {
    const url = this.origin ? this.request.basePath + this.origin : this.href(path);
    return seeOther(fragment ? `${url}#${fragment}` : url);
  }

  goTo(path: string, done?: Notice): Page {
    return seeOther(this.href(path, { done }));
  }
}

export const CallContext = createContext<ConsoleCall | undefined>(undefined);

export function useCall(): ConsoleCall {
  const call = useContext(CallContext);
  if (!call) throw new Error("A console component was rendered outside renderView");
  return call;
}
