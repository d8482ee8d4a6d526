import { expect, onTestFinished, test, vi } from "vitest";
import { answering, denyOne, startWithReceivers } from "../support/deliveries.js";

test("a slow waitFor says why before a test runner gives up, and goes on waiting", async () => {
  const statuses = [500, 200];
  const { kid } = await startWithReceivers((response) => answering(statuses.shift())(response));
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  await denyOne(kid);
  const { deliveries, emails } = kid.control;
  await deliveries.settle();

  const patient = deliveries.list({ waitFor: 1, state: "delivered", timeoutMs: 60_000 });
  await deliveries.list({ waitFor: 1 });
  const slow = deliveries.list({ waitFor: 1, state: "delivered" });
  const mail = emails.list({ waitFor: 1 }).catch((error) => error.code);
  await vi.waitFor(() => expect(write).toHaveBeenCalledTimes(2), 60_000);
  await kid.control.clock.advance(5);
  expect(await slow).toEqual(await patient);
  await kid.control.reset();
  expect(await mail).toBe("TIMEOUT");

  expect(write.mock.calls.flat().sort()).toEqual([
    'kid-mock: deliveries.list({"waitFor":1,"state":"delivered"}) is still waiting after 3000 ms.\n' +
      "Delivery 1 (Challenge.StateChange FAIL to product 12345) failed at its last attempt. The receiver answered 500.\n",
    'kid-mock: emails.list({"waitFor":1}) is still waiting after 3000 ms.\n',
  ]);
});
