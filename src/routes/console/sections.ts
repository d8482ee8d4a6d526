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
