import { describe, expect, it } from "vitest";
import { RetryKeys, targetOf } from "./idempotency";

const LOST = { status: 0 };
const REUSED = { status: 422, problems: [{ code: "idempotency_key_reused" }] };

/** Sends one write for each outcome, and numbers the keys that they carried. */
async function keysFor(...tries: { failure?: object; path?: string; content?: string }[]) {
  const keys = new RetryKeys();
  const sent: string[] = [];
  for (const { failure, path = "pins", content } of tries) {
    const send = async (key: string) => (sent.push(key), failure && Promise.reject(failure));
    await keys.send(targetOf(path), content, send).catch(() => {});
  }
  return sent.map((key) => [...new Set(sent)].indexOf(key));
}

describe("the browser's keys", () => {
  it("are new after an answer, and kept until a lost one is made up for", async () => {
    expect(await keysFor({}, { failure: { status: 422 } }, {})).toEqual([0, 1, 2]);
    expect(await keysFor({ failure: LOST }, { failure: { status: 502 } }, {}, {})).toEqual([0, 0, 0, 1]);
    expect(await keysFor({ failure: LOST }, { failure: { status: 401 } }, {})).toEqual([0, 0, 0]);
    expect(await keysFor({ failure: LOST }, { failure: REUSED }, {})).toEqual([0, 0, 1]);
  });

  it("outlast a dry run and an edit of the options, but not other content", async () => {
    const [first, dry, again] = ["a&dryRun=false", "b&dryRun=true", "b"].map(
      (rest) => `import?sheet=${rest}`,
    );
    expect(await keysFor({ path: first, failure: LOST }, { path: dry }, { path: again })).toEqual([0, 1, 0]);
    expect(await keysFor({ content: "a", failure: LOST }, { content: "b" })).toEqual([0, 1]);
  });
});
