import fp from "fastify-plugin";
import { Refusal } from "../lib/refusal.js";

/** Counts each API call against the budget of its key's product. It comes after the key's check. */
export const rateLimit = fp(async (app) => {
  app.addHook("preValidation", ({ instance, credential }, _reply, done) => {
    const isOver = credential && !instance.traffic.admit("api", credential.product.id, credential.mode);
    done(isOver ? new Refusal(429, "INVALID_INPUT", "Too many requests") : undefined);
  });
});
