import { onTestFinished, vi } from "vitest";

/** The messages that mocks of this process log during the test. */
export function captureLog() {
  const messages = [];
  const spy = vi
    .spyOn(process.stderr, "write")
    .mockImplementation((line) => messages.push(JSON.parse(line).msg));
  onTestFinished(() => spy.mockRestore());
  return messages;
}
