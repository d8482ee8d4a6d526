import type { ComponentChildren } from "preact";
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
