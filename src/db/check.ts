import {
  and,
  getTableColumns,
  getTableName,
  inArray,
  isNotNull,
  notInArray,
  type Query,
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

interface TableCheck {
  readonly table: SQLiteTable;
  readonly query: string;
  readonly columns: readonly { readonly column: SQLiteColumn; readonly schema: z.ZodType }[];
}

interface ReferenceCheck {
  readonly table: SQLiteTable;
  /** What a row needs, in words, if the message is to name it. */
  readonly noun: string | undefined;
  /** It gives the ids that lead nowhere. */
  readonly query: Query;
}

/** Built on first use and kept, because tests may restore a snapshot before each case. */
let checks: { readonly tables: TableCheck[]; readonly references: ReferenceCheck[] } | undefined;

function tableChecks(db: Db): TableCheck[] {
  const schemas: Partial<Record<string, Partial<Record<string, z.ZodType>>>> = columnSchemas();
  return Object.entries(tables).map(([key, table]) => ({
    table,
    query: db.select().from(table).toSQL().sql,
    columns: Object.entries<SQLiteColumn>(getTableColumns(table)).map(([name, column]) => ({
      column,
      schema: schemas[key]?.[name] ?? PLAIN[column.dataType] ?? z.never(),
    })),
  }));
}

/** What flows follow without asking. Other ids may outlive their row, as a revoked session's does. */
function referenceChecks(db: Db): ReferenceCheck[] {
  const { organizations, products, apiKeys, players, sessions, challenges, verifications, widgets, emails } =
    tables;
  const needs = (from: SQLiteColumn, to: SQLiteColumn, noun?: string, when?: SQL): ReferenceCheck => {
    const targets = db.select({ to }).from(to.table).where(isNotNull(to));
    const condition = and(when, isNotNull(from), notInArray(from, targets));
    return { table: from.table, noun, query: db.select({ from }).from(from.table).where(condition).toSQL() };
  };
  // A delivery outlives its product.
  const owned = [sessions, challenges, verifications, widgets, emails, tables.claims, tables.declarations];
  const isOpen = inArray(challenges.status, ["PENDING", "IN_PROGRESS"]);
  const isAssurance = inArray(challenges.type, challengeTypeSchema.options.filter(isAgeAssurance));
  return [
    ...owned.map(({ productId }) => needs(productId, products.id)),
    needs(products.organizationId, organizations.id, "organization"),
    needs(apiKeys.productId, products.id, "product"),
    needs(sessions.kuid, players.id, "player"),
    needs(challenges.sessionId, sessions.id, "session", isOpen),
    needs(challenges.id, verifications.challengeId, "the verification of", isAssurance),
    needs(verifications.challengeId, challenges.id, "challenge"),
    needs(widgets.challengeId, challenges.id, "challenge"),
    needs(emails.challengeId, challenges.id, "challenge"),
  ];
}

function firstInvalidField(db: Db, { query, columns }: TableCheck): PropertyKey[] | undefined {
  // drizzle would hold all the rows in memory at once.
  for (const row of db.$client.prepare<[], unknown[]>(query).raw().iterate()) {
    for (const [index, { column, schema }] of columns.entries()) {
      if (row[index] === null) continue;
      const path = schema.safeParse(column.mapFromDriverValue(row[index])).error?.issues[0]?.path;
      if (path) return [column.name, ...path];
    }
  }
  return undefined;
}

function checkRows(db: Db, check: TableCheck): void {
  let field: PropertyKey[] | undefined;
  try {
    field = firstInvalidField(db, check);
  } catch {
    throw damaged(check.table);
  }
  if (field) throw damaged(check.table, `: one has a missing or invalid ${fieldName(field)}`);
}

function checkReference(db: Db, { table, noun, query }: ReferenceCheck): void {
  const id = db.$client.prepare(query.sql).pluck().get(query.params);
  if (id === undefined) return;
  throw damaged(table, noun && `: one needs ${noun} ${String(id).slice(0, 80)}, which does not exist`);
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

  checks ??= { tables: tableChecks(db), references: referenceChecks(db) };
  for (const check of checks.tables) checkRows(db, check);
  for (const check of checks.references) checkReference(db, check);
}
