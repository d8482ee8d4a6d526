import type { ComponentChildren } from "preact";

/** What a page says after an action. A link carries only the key, so it cannot put words on a page. */
const NOTICES = {
  saved: "Saved. It applies to the next request.",
  created: "Created.",
  deleted: "Deleted.",
  "key-created": "The key was created, and works from the next request.",
  "key-revoked": "The key was revoked.",
  "session-revoked": "Access was revoked, and the session deleted.",
  "player-deleted": "The child's account was deleted, with every session.",
  "clock-set": "The clock was set, and every retry that fell due was tried.",
  reset: "The mock is back at its seed.",
} as const;

export type Notice = keyof typeof NOTICES;

export function noticeText(key: string | undefined): string | undefined {
  return key !== undefined && Object.hasOwn(NOTICES, key) ? NOTICES[key as Notice] : undefined;
}

/** The main navigation, in order. */
export const SECTIONS = {
  Activity: "/",
  Challenges: "/challenges",
  Verifications: "/verifications",
  Sessions: "/sessions",
  Webhooks: "/webhooks",
  Inbox: "/inbox",
  Products: "/products",
  Clock: "/clock",
  Faults: "/faults",
  Quirks: "/quirks",
  Reset: "/reset",
} as const;

export type Section = keyof typeof SECTIONS;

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
