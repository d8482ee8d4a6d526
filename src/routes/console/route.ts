import type { ComponentChildren } from "preact";
import type { Page } from "../../ui/index.js";
import type { ConsoleCall } from "./call.js";
import type { Section } from "./sections.js";

export const CONSOLE_PREFIX = "/console";

/** What a route puts inside the console's frame. */
export interface View {
  readonly title: string;
  readonly section?: Section;
  /** The title, by default. */
  readonly heading?: ComponentChildren;
  readonly lead?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly content: ComponentChildren;
  /** Its `Live` regions follow the mock without a reload. */
  readonly isLive?: boolean;
}

/** A `Page` is sent as it is: a redirect or a file. */
type Handler = (call: ConsoleCall) => View | Page | Promise<View | Page>;

export interface ConsoleRoute {
  readonly verb: "GET" | "POST";
  /** Below `/console`, with `:name` for a parameter. `/` is the home page. */
  readonly path: string;
  readonly handle: Handler;
  /** The view that holds the form. It is shown again after a refusal, with what was typed. */
  readonly formView?: (call: ConsoleCall) => View;
  /** Needs no sign-in. */
  readonly isPublic?: true;
}

export function page(path: string, handle: Handler): ConsoleRoute {
  return { verb: "GET", path, handle };
}

export function action(path: string, formView: (call: ConsoleCall) => View, handle: Handler): ConsoleRoute {
  return { verb: "POST", path, formView, handle };
}
