import type { JSX } from "preact";
import type { CallRecord } from "../../../runtime/journal.js";
import type { ConsoleCall } from "../call.js";
import { IdLink } from "../components/links.js";

const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g;
const SUBJECT_LISTS = {
  challenges: "Challenge",
  verifications: "Verification",
  sessions: "Session",
} as const;

/** Links to the stored records that a call names, the most telling first. */
export function subjectsOf(
  { world }: ConsoleCall,
  { query, body, response }: CallRecord,
): [string, JSX.Element][] {
  const ids = [...new Set(`${query} ${body} ${response}`.match(UUID))].slice(0, 5);
  return Object.entries(SUBJECT_LISTS).flatMap(([list, noun]) =>
    ids
      .filter((id) => world.store[list as keyof typeof SUBJECT_LISTS].find(id))
      .map((id): [string, JSX.Element] => [noun, <IdLink list={`/${list}`} id={id} />]),
  );
}
