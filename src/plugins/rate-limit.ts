import fp from "fastify-plugin";
import { Refusal } from "../lib/refusal.js";
import { causeOfRateLimit } from "../runtime/traffic.js";

/** Counts each API call against the budget of its key's product. It comes after the key's check. */
export const rateLimit = fp(async (app) => {
  app.addHook("preValidation", ({ instance, credential }, _reply, done) => {
    if (!credential) return done();
    const { product, mode } = credential;
    if (instance.traffic.admit("api", product.id, mode)) return done();
    done(
      new Refusal(429, "INVALID_INPUT", "Too many requests").because(
        causeOfRateLimit("api", product.id, mode),
      ),
    );
  });
});
