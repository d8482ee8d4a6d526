// The floor: Fastify as it is installed, with one route that parses the body and gives a fixed answer.
const app = require("fastify")();
const answer = require("./check-answer.json");

app.post("/api/v1/age-gate/check", async () => answer);
app.listen({ host: "127.0.0.1", port: Number(process.argv.at(-1)) });
