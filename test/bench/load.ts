import autocannon from "autocannon";

export const CONNECTIONS = 10;

/** Repeats a server's call for `{ duration }` seconds or `{ amount }` requests. Any wrong answer is an error. */
export async function load({ name, port, call }, extent) {
  const { path, ...request } = call.request;
  const run = autocannon({
    url: `http://127.0.0.1:${port}${path}`,
    ...request,
    ...extent,
    connections: CONNECTIONS,
    verifyBody: call.isRight,
    sampleInt: 100,
  });
  // autocannon's own duration is rounded up to its next sample.
  const began = performance.now();
  let lastAnswerAt = began;
  run.on("response", () => {
    lastAnswerAt = performance.now();
  });
  const result = await run;
  const wrong = result.errors + result.non2xx + result.mismatches;
  if (wrong > 0) throw new Error(`${wrong} requests to ${name} failed`);
  if (result["2xx"] === 0) throw new Error(`${name} gave no answer in time; the machine may be busy`);
  return { rate: (result["2xx"] * 1000) / (lastAnswerAt - began), lastAnswerAt };
}
