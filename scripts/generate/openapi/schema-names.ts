import { readdirSync } from "node:fs";
import * as z from "zod";
import { packageFile } from "../../../src/lib/package-files.js";

export type SchemaNames = ReadonlyMap<z.core.$ZodType, string>;

export function pascalCase(text: string): string {
  return text.replace(/(?:[^a-z\d]+|^)([a-z\d]?)/gi, (_match, letter: string) => letter.toUpperCase());
}

function deservesName(value: unknown): value is z.ZodType {
  return value instanceof z.ZodObject || value instanceof z.ZodUnion || value instanceof z.ZodEnum;
}

/** Each object, union and enum that src/schemas exports is named after its export: `sessionSchema` is `Session`. */
export async function exportedSchemaNames(): Promise<SchemaNames> {
  const names = new Map<z.core.$ZodType, string>();
  for (const file of ["../lib/refusal.ts", ...readdirSync(packageFile("src", "schemas")).sort()]) {
    if (!file.endsWith(".ts")) continue;
    const exports: Record<string, unknown> = await import(packageFile("src", "schemas", file));
    for (const name of Object.keys(exports).sort()) {
      const value = exports[name];
      if (deservesName(value) && !names.has(value)) names.set(value, pascalCase(name.replace(/Schema$/, "")));
    }
  }
  return names;
}
