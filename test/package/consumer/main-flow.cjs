/** A cross-product approval, and one request to each kind of page, so that whatever loads on demand has to be there. */
module.exports = async function runMainFlow(url, control) {
  const headers = {
    Authorization: "Bearer kgs_test_account",
    "Kid-Target-Product-Id": "12345",
    "Content-Type": "application/json",
  };
  const post = async (path, body) =>
    (await fetch(`${url}/api/v1${path}`, { method: "POST", headers, body: JSON.stringify(body) })).json();
  const { challenge } = await post("/age-gate/check", { jurisdiction: "US-CA", age: 10 });
  await post("/challenge/send-email", { challengeId: challenge.challengeId, email: "parent@example.com" });
  const [{ link }] = await control.emails.list();

  const paths = ["/", "/docs", "/docs/swagger-ui-bundle.js", "/docs/swagger-ui.css", "/openapi.json"];
  const statuses = [];
  for (const page of [link, ...paths.map((path) => url + path)]) {
    const response = await fetch(page);
    await response.text();
    statuses.push(response.status);
  }

  await control.challenges.approve(challenge.challengeId);
  const events = (await control.deliveries.list()).map(({ productId, body }) => [
    productId,
    body.data.status,
  ]);
  return { events: events.filter(([, status]) => status !== "IN_PROGRESS"), statuses };
};
