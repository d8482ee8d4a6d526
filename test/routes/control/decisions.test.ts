import { describe, expect, test } from "vitest";
import { ASP, GAME } from "../../support/api.js";
import { crossProductChallenge, startMock } from "../../support/mock.js";

const statuses = async (kid) => (await kid.events()).map(([recipient, , data]) => [recipient, data.status]);
const halves = (status) => [
  [ASP, status],
  [GAME, status],
];

describe.each([
  ["approve", "PASS"],
  ["deny", "FAIL"],
])("%s", (decision, status) => {
  test.each([
    ["opens a pending challenge first", false],
    ["opens no challenge twice", true],
  ])("with open %s", async (_name, isOpen) => {
    const kid = await startMock();
    const { challengeId } = await crossProductChallenge(kid);
    if (isOpen) await kid.control.challenges.open(challengeId);
    await kid.control.challenges[decision](challengeId, { open: true });
    expect(await statuses(kid)).toEqual([...halves("IN_PROGRESS"), ...halves(status)]);
  });

  test("takes the code as a parent types it, once", async () => {
    const kid = await startMock();
    const { challengeId, oneTimePassword: code } = await crossProductChallenge(kid);
    const typed = `${code.slice(0, 3)}-${code.slice(3)}`.toLowerCase();
    expect(await kid.control.challenges[decision](typed)).toMatchObject({ id: challengeId, status });
    await expect(kid.control.challenges[decision](code, { open: true })).rejects.toThrow(
      "a completed challenge",
    );
    expect(await statuses(kid)).toEqual(halves(status));
  });

  test("refuses an unknown or an expired code", async () => {
    const kid = await startMock();
    const { oneTimePassword: code } = await crossProductChallenge(kid);
    await expect(kid.control.challenges[decision]("??????")).rejects.toMatchObject({ status: 404 });
    await kid.control.clock.advance(3_600);
    await expect(kid.control.challenges[decision](code)).rejects.toThrow(`The code "${code}" has expired`);
    expect(await kid.events()).toEqual([]);
  });
});

test("an approval that is refused has not opened the challenge", async () => {
  const kid = await startMock();
  const { challengeId } = await crossProductChallenge(kid);
  await expect(
    kid.control.challenges.approve(challengeId, { open: true, permissions: ["flying"] }),
  ).rejects.toThrow("flying");
  expect((await kid.control.challenges.get(challengeId)).status).toBe("PENDING");
  expect(await kid.events()).toEqual([]);
});
