import * as z from "zod";

export const usedGuessSchema = z.strictObject({
  id: z.string().describe("It never changes. The assumptions page lists every id."),
  summary: z.string(),
  count: z.int().describe("How many calls, pages and webhook attempts have rested on it."),
  requestId: z
    .int()
    .optional()
    .describe("The latest API call among them, by its id in the journal. Absent if none was an API call."),
});

/** A guess about k-ID that something has rested on since the last reset. */
export type UsedGuess = z.infer<typeof usedGuessSchema>;
