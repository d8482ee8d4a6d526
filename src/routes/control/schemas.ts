import * as z from "zod";

const numberId = z.preprocess(
  (text) => (/^[1-9]\d*$/.test(String(text)) ? Number(text) : text),
  z.int().min(1),
);

export const numberIdParams = z.object({ id: numberId });
export const textIdParams = z.object({ id: z.string() });
export const keyParams = z.object({ id: numberId, key: z.string() });

/** The `response` of a route that answers with no body. */
export const NO_CONTENT = { 204: z.undefined() };
