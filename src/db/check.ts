import {
  and,
  getTableColumns,
  getTableName,
  inArray,
  isNotNull,
  notInArray,
  type SQL,
  sql,
} from "drizzle-orm";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import * as z from "zod";
import { fieldName } from "../lib/parse.js";
import { SetupError } from "../lib/refusal.js";
import { isAgeAssurance } from "../rules/challenge-types.js";
import { challengeTypeSchema, statusSchema } from "../schemas/challenge.js";
import { deliverySchema, deliveryStateSchema, eventTypeSchema } from "../schemas/delivery.js";
import { httpUrlSchema, jurisdictionSchema, modeSchema } from "../schemas/primitives.js";
import { quirkNameSchema } from "../schemas/quirks.js";
import { seedProductSchema } from "../schemas/seed.js";
import { ageSourceSchema, ageVerificationSchema, answerSchema, choicesSchema } from "../schemas/session.js";
import { findingSchema, revocationReasonSchema } from "../schemas/verification.js";
import * as details from "./details.js";
import type { Db } from "./records.js";
import * as tables from "./tables.js";

type Tables = typeof tables;

/** A column whose type is more than plain text, a number or a boolean must have a schema. Any other may. */
type ColumnSchemas<Row> = { [Column in keyof Row]?: z.ZodType<NonNullable<Row[Column]>> } & {
  [Column in keyof Row as string extends Row[Column]
    ? never
    : NonNullable<Row[Column]> extends number | boolean
      ? never
      : Column]: unknown;
};

function columnSchemas(): { [Name in keyof Tables]: ColumnSchemas<Tables[Name]["$inferSelect"]> } {
  const createdAt = z.number().min(0).max(Date.UTC(10_000));
  const dateOfBirth = z.iso.date();
  const owned = { mode: modeSchema, createdAt, jurisdiction: jurisdictionSchema };
  return {
    meta: { value: z.custom<NonNullable<unknown>>((value) => value !== null) },
    organizations: {},
    products: { settings: seedProductSchema.omit({ id: true, apiKeys: true }) },
    apiKeys: { mode: modeSchema },
    players: { mode: modeSchema, createdAt, dateOfBirth },
    sessions: {
      ...owned,
      dateOfBirth,
      ageSource: ageSourceSchema,
      choices: choicesSchema,
      answers: z.array(answerSchema),
      ageVerification: ageVerificationSchema,
    },
    challenges: {
      ...owned,
      dateOfBirth,
      ageSource: ageSourceSchema,
      type: challengeTypeSchema,
      status: statusSchema,
      otpExpiresAt: createdAt,
      details: details.challengeDetailsSchema,
    },
    verifications: {
      ...owned,
      status: statusSchema,
      details: details.verificationDetailsSchema,
      finding: findingSchema,
      revokedFor: revocationReasonSchema,
    },
    widgets: {
      ...owned,
      kind: details.widgetKindSchema,
      outcome: details.widgetOutcomeSchema,
      details: details.widgetDetailsSchema,
    },
    claims: { mode: modeSchema, createdAt, type: z.enum(["session", "challenge"]) },
    declarations: {
      permissions: z.array(z.string()),
      privacyPolicyUrl: httpUrlSchema,
      termsOfServiceUrl: httpUrlSchema,
    },
    emails: { createdAt, link: httpUrlSchema },
    deliveries: {
      createdAt,
      eventType: eventTypeSchema,
      status: statusSchema,
      mode: modeSchema,
      url: httpUrlSchema,
      lastEndpoint: z.object({ url: httpUrlSchema.nullable(), secret: z.string().nullable() }),
      body: z.string().refine((text) => deliverySchema.shape.body.validate(JSON.parse(text)), "is no event"),
      state: deliveryStateSchema,
      tries: z.int().min(0),
      attempts: z.array(details.storedAttemptSchema),
      quirks: z.array(quirkNameSchema),
    },
  };
}

const PLAIN: Readonly<Record<string, z.ZodType>> = {
  number: z.number(),
  boolean: z.boolean(),
  string: z.string(),
};

function damaged(table: SQLiteTable, detail = ""): SetupError {
  return new SetupError(`its ${getTableName(table).replace("_", " ")} are damaged${detail}`);
}

function checkColumn(db: Db, column: SQLiteColumn, schema: z.ZodType): void {
  const { table, name } = column;
  const query = db.select({ column }).from(table).where(isNotNull(column)).toSQL();
  let path: PropertyKey[] | undefined;
  try {
    // drizzle would hold all the rows in memory at once.
    for (const cell of db.$client.prepare(query.sql).pluck().iterate()) {
      path = schema.safeParse(column.mapFromDriverValue(cell)).error?.issues[0]?.path;
      if (path) break;
    }
  } catch {
    throw damaged(table);
  }
  if (path) throw damaged(table, `: one has a missing or invalid ${fieldName([name, ...path])}`);
}

/** What flows follow without asking. Other ids may outlive their row, as a revoked session's does. */
function checkReferences(db: Db): void {
  const { organizations, products, apiKeys, players, sessions, challenges, verifications, widgets, emails } =
    tables;
  const dangling = (from: SQLiteColumn, to: SQLiteColumn, when?: SQL): unknown => {
    const targets = db.select({ to }).from(to.table).where(isNotNull(to));
    const condition = and(when, isNotNull(from), notInArray(from, targets));
    return db.select({ id: from }).from(from.table).where(condition).get()?.id;
  };

  // A delivery outlives its product.
  for (const table of [
    sessions,
    challenges,
    verifications,
    widgets,
    emails,
    tables.claims,
    tables.declarations,
  ]) {
    if (dangling(table.productId, products.id) !== undefined) throw damaged(table);
  }
  const isOpen = inArray(challenges.status, ["PENDING", "IN_PROGRESS"]);
  const isAssurance = inArray(challenges.type, challengeTypeSchema.options.filter(isAgeAssurance));
  for (const [table, noun, id] of [
    [products, "organization", dangling(products.organizationId, organizations.id)],
    [apiKeys, "product", dangling(apiKeys.productId, products.id)],
    [sessions, "player", dangling(sessions.kuid, players.id)],
    [challenges, "session", dangling(challenges.sessionId, sessions.id, isOpen)],
    [challenges, "the verification of", dangling(challenges.id, verifications.challengeId, isAssurance)],
    [verifications, "challenge", dangling(verifications.challengeId, challenges.id)],
    [widgets, "challenge", dangling(widgets.challengeId, challenges.id)],
    [emails, "challenge", dangling(emails.challengeId, challenges.id)],
  ] as const) {
    if (id !== undefined)
      throw damaged(table, `: one needs ${noun} ${String(id).slice(0, 80)}, which does not exist`);
  }
}

/** Reads everything once, so that damage is met when a file is opened, and not by a later request. */
export function checkContents(db: Db): void {
  const present = db
    .values<[string]>(
      sql`select t.name || '.' || c.name from sqlite_schema t, pragma_table_info(t.name) c where t.type = 'table'`,
    )
    .flat();
  const missing = Object.values(tables)
    .flatMap((table) => Object.keys(getTableColumns(table)).map((name) => `${getTableName(table)}.${name}`))
    .find((column) => !present.includes(column));
  if (missing) throw new SetupError(`it is damaged, as it lacks ${missing}`);

  const schemas: Partial<Record<string, Partial<Record<string, z.ZodType>>>> = columnSchemas();
  for (const [key, table] of Object.entries(tables)) {
    for (const [name, column] of Object.entries<SQLiteColumn>(getTableColumns(table))) {
      checkColumn(db, column, schemas[key]?.[name] ?? PLAIN[column.dataType] ?? z.never());
    }
  }
  checkReferences(db);
}
