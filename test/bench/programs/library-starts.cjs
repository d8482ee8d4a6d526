// Prints the milliseconds from each `startKidMock()` to that mock's first answer, all in this one process.
const { once } = require("node:events");
const { request } = require("node:http");
const { text } = require("node:stream/consumers");
const { startKidMock } = require("../../../dist/index.cjs");

async function timeStarts(count, { body, ...options }) {
  const times = [];
  while (times.length < count) {
    const began = performance.now();
    const kid = await startKidMock();
    const sent = request({ host: "127.0.0.1", port: kid.port, agent: false, ...options }).end(body);
    const [response] = await once(sent, "response");
    const answer = await text(response);
    times.push(performance.now() - began);
    if (response.statusCode !== 200) throw new Error(`kid-mock answered ${response.statusCode} ${answer}`);
    await kid.close();
  }
  console.log(JSON.stringify(times));
}

timeStarts(Number(process.argv[2]), JSON.parse(process.argv[3]));
