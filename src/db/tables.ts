import { sql } from "drizzle-orm";
import { customType, index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type * as z from "zod";
import type { Endpoint } from "../rules/webhooks/endpoints.js";
import type { ChallengeType, Status } from "../schemas/challenge.js";
import type { DeliveryState } from "../schemas/delivery.js";
import type { EventType } from "../schemas/events.js";
import type { Mode } from "../schemas/primitives.js";
import type { QuirkName } from "../schemas/quirks.js";
import type { SeedProduct } from "../schemas/seed.js";
import type { AgeSource, AgeVerification, Answer, Choices } from "../schemas/session.js";
import type { Finding, RevocationReason } from "../schemas/verification.js";
import type {
  ChallengeDetails,
  storedAttemptSchema,
  VerificationDetails,
  WidgetDetails,
  WidgetKind,
  widgetOutcomeSchema,
} from "./details.js";

/** In a prepared query, drizzle's own JSON column stores an absent value as the text `null`. */
const json = customType<{ data: unknown; driverData: string | null }>({
  dataType: () => "text",
  toDriver: (value) => (value === null ? null : JSON.stringify(value)),
  fromDriver: (stored) => JSON.parse(stored ?? "null"),
});

/** Ids are random, so `seq` keeps the order of creation. Times are milliseconds on the mock's clock. */
const owned = {
  seq: integer().primaryKey(),
  id: text().notNull(),
  productId: integer().notNull(),
  mode: text().$type<Mode>().notNull(),
  createdAt: integer().notNull(),
};

/** A place in the one order that mail, deliveries and the journal's calls share. */
const sequenced = { sequence: integer().notNull().default(0) };

export const meta = sqliteTable("meta", {
  key: text().primaryKey(),
  value: json().notNull(),
});

export const organizations = sqliteTable("organizations", {
  id: integer().primaryKey(),
  name: text().notNull(),
  targetHeaderOnReads: integer({ mode: "boolean" }).notNull(),
});

export const products = sqliteTable("products", {
  id: integer().primaryKey(),
  position: integer().notNull(),
  organizationId: integer().notNull(),
  settings: json().$type<Omit<SeedProduct, "id" | "apiKeys">>().notNull(),
});

export const apiKeys = sqliteTable("api_keys", {
  seq: integer().primaryKey(),
  key: text().notNull().unique(),
  productId: integer().notNull(),
  name: text(),
  mode: text().$type<Mode>().notNull(),
});

export const players = sqliteTable(
  "players",
  {
    seq: integer().primaryKey(),
    /** The `kuid`. */
    id: text().notNull(),
    mode: text().$type<Mode>().notNull(),
    /** As a parent confirmed it. Nothing else changes it, since every product of the mode reads it. */
    dateOfBirth: text().notNull(),
    approverEmail: text(),
    createdAt: integer().notNull(),
  },
  (table) => [
    uniqueIndex("players_id").on(table.id),
    index("players_approver").on(sql`${table.approverEmail} collate nocase`),
  ],
);

export const sessions = sqliteTable(
  "sessions",
  {
    ...owned,
    initiatorId: integer(),
    /** Set once an adult has consented for this player. */
    kuid: text(),
    /** A parent consented to this product, with its notices. An approved upgrade is not that. */
    consented: integer({ mode: "boolean" }).notNull(),
    /** A parent approved something here, be it only an upgrade, so the product's preferences apply. */
    hasParent: integer({ mode: "boolean" }).notNull().default(false),
    jurisdiction: text().notNull(),
    dateOfBirth: text().notNull(),
    ageSource: text().$type<AgeSource>().notNull().default("claimed"),
    approverEmail: text(),
    choices: json().$type<Choices>().notNull(),
    answers: json().$type<readonly Answer[]>().notNull(),
    ageVerification: json().$type<AgeVerification>(),
    /** The verification that `ageVerification` came from. It may since have been revoked or deleted. */
    verificationId: text(),
  },
  (table) => [
    uniqueIndex("sessions_id").on(table.id),
    uniqueIndex("sessions_player").on(table.kuid, table.productId).where(sql`kuid is not null`),
    index("sessions_approver")
      .on(sql`${table.approverEmail} collate nocase`)
      .where(sql`approverEmail is not null`),
    index("sessions_verification").on(table.verificationId).where(sql`verificationId is not null`),
  ],
);

export const challenges = sqliteTable(
  "challenges",
  {
    ...owned,
    initiatorId: integer(),
    type: text().$type<ChallengeType>().notNull(),
    status: text().$type<Status>().notNull(),
    jurisdiction: text().notNull(),
    dateOfBirth: text(),
    ageSource: text().$type<AgeSource>().notNull().default("claimed"),
    kuid: text(),
    /** The session that it upgrades or, once it has passed, the one that it made. */
    sessionId: text(),
    otp: text(),
    otpExpiresAt: integer(),
    approverEmail: text(),
    details: json().$type<ChallengeDetails>().notNull(),
  },
  (table) => [
    uniqueIndex("challenges_id").on(table.id),
    uniqueIndex("challenges_otp").on(table.otp),
    index("challenges_player").on(table.kuid).where(sql`kuid is not null`),
    index("challenges_session").on(table.sessionId).where(sql`sessionId is not null`),
  ],
);

export const verifications = sqliteTable(
  "verifications",
  {
    ...owned,
    status: text().$type<Status>().notNull(),
    jurisdiction: text().notNull(),
    /** The criterion: the lowest age that passes. */
    requiredAge: integer().notNull(),
    /** The age-assurance challenge that it decides, if any. */
    challengeId: text(),
    sessionId: text(),
    subjectEmail: text(),
    details: json().$type<VerificationDetails>().notNull(),
    finding: json().$type<Finding>(),
    revokedFor: text().$type<RevocationReason>(),
  },
  (table) => [
    uniqueIndex("verifications_id").on(table.id),
    index("verifications_challenge").on(table.challengeId).where(sql`challengeId is not null`),
    index("verifications_subject").on(table.subjectEmail).where(sql`subjectEmail is not null`),
  ],
);

export const widgets = sqliteTable(
  "widgets",
  {
    ...owned,
    kind: text().$type<WidgetKind>().notNull(),
    jurisdiction: text().notNull(),
    /** Set when it ended with no challenge; otherwise its challenge tells how it stands. */
    outcome: text().$type<z.infer<typeof widgetOutcomeSchema>>(),
    challengeId: text(),
    sessionId: text(),
    details: json().$type<WidgetDetails>().notNull(),
  },
  (table) => [uniqueIndex("widgets_id").on(table.id)],
);

/** Claim tokens that have not been redeemed. The `id` is the token. */
export const claims = sqliteTable(
  "claims",
  { ...owned, type: text().$type<"session" | "challenge">().notNull(), subjectId: text().notNull() },
  (table) => [uniqueIndex("claims_id").on(table.id)],
);

/** What a product declared for test mode through the browser API. */
export const declarations = sqliteTable("declarations", {
  id: integer().primaryKey(),
  productId: integer().notNull().unique(),
  /** Cleared when the product's own list is edited, which is then the later word. */
  permissions: json().$type<readonly string[]>(),
  supportEmail: text().notNull(),
  privacyPolicyUrl: text(),
  termsOfServiceUrl: text(),
  iconUrl: text(),
});

export const emails = sqliteTable(
  "emails",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    productId: integer().notNull(),
    challengeId: text().notNull(),
    to: text().notNull(),
    subject: text().notNull(),
    text: text().notNull(),
    html: text().notNull(),
    link: text().notNull(),
    ...sequenced,
    createdAt: integer().notNull(),
  },
  (table) => [
    index("emails_challenge").on(table.challengeId),
    index("emails_to").on(sql`${table.to} collate nocase`),
  ],
);

export const deliveries = sqliteTable(
  "deliveries",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    /** The recipient. */
    productId: integer().notNull(),
    eventType: text().$type<EventType>().notNull(),
    subjectId: text(),
    /** The event's `data.status`. */
    status: text().$type<Status>(),
    mode: text().$type<Mode>().notNull().default("test"),
    /** The challenge, session or verification. First attempts that share it, a session or a player go out in order. */
    orderKey: text().notNull(),
    sessionId: text(),
    kuid: text(),
    /** In the second half of a pair, the first. */
    twinId: integer(),
    url: text(),
    secret: text(),
    /** Set once the recipient is gone: where its webhooks last went. */
    lastEndpoint: json().$type<Endpoint>(),
    /** The exact bytes that are signed and sent. */
    body: text().notNull(),
    state: text().$type<DeliveryState>().notNull(),
    /** Attempts under k-ID's schedule; replays and duplicates do not count. */
    tries: integer().notNull(),
    attempts: json().$type<readonly StoredAttempt[]>().notNull(),
    ...sequenced,
    /** Those that touched it, if any did. */
    quirks: json().$type<readonly QuirkName[]>(),
    createdAt: integer().notNull(),
  },
  (table) => [
    // Without the state, SQLite would choose the state's index for a query that names both.
    index("deliveries_subject").on(table.subjectId, table.state),
    index("deliveries_order").on(table.orderKey),
    index("deliveries_state").on(table.state),
  ],
);

export type StoredAttempt = z.infer<typeof storedAttemptSchema>;
export type PlayerRow = typeof players.$inferSelect;
export type SessionRow = typeof sessions.$inferSelect;
export type ChallengeRow = typeof challenges.$inferSelect;
export type VerificationRow = typeof verifications.$inferSelect;
export type WidgetRow = typeof widgets.$inferSelect;
export type ClaimRow = typeof claims.$inferSelect;
export type DeclarationRow = typeof declarations.$inferSelect;
export type EmailRow = typeof emails.$inferSelect;
export type DeliveryRow = typeof deliveries.$inferSelect;
