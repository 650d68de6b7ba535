import { afterEach, expect, it, vi } from "vitest";
import { useSite } from "../testing/site";
import { database } from "./db/client";
import { log, logPrintedErrors } from "./log";

useSite();
afterEach(() => void vi.restoreAllMocks().unstubAllEnvs());

function logged(work: () => void) {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  work();
  const line = String(write.mock.calls[0][0]);
  return { line, entry: JSON.parse(line) };
}

it("writes an error as JSON, without what was hung on it", () => {
  const err = Object.assign(new Error("It broke", { cause: new RangeError("Too far") }), {
    code: "23505",
    detail: "Key (token)=(MARKER) already exists.",
    client: { password: "MARKER" },
  });
  const { line, entry } = logged(() => log.error({ err }, "A request failed"));
  expect(entry).toMatchObject({
    level: "error",
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    msg: "A request failed",
    err: { message: "It broke", code: "23505", cause: { type: "RangeError", message: "Too far" } },
  });
  expect(entry.err.stack[0]).toContain("log.test.ts");
  expect(line).not.toContain("MARKER");
});

it.each([
  ["postgresql://ada:p@ss:w@db.example/x", "postgresql://ada:[hidden]@db.example/x"],
  ["Authorization: Bearer abc.def", "Authorization: Bearer [hidden]"],
  ['"/setup?token=abc&next=1"', '"/setup?token=[hidden]&next=1"'],
  ["host=db password=abc user=ada", "host=db password=[hidden] user=ada"],
  ['signed with a "quoted" phrase', "signed with [hidden]"],
  [
    "http://localhost:3000/m/user?search=ada@example.com",
    "http://localhost:3000/m/user?search=ada@example.com",
  ],
])("logs %s as %s", (reason, expected) => {
  vi.stubEnv("FIELDHOUSE_SECRET", 'a "quoted" phrase');
  expect(logged(() => log.warn({ reason }, "Trouble")).entry.reason).toBe(expected);
});

it("leaves out the arguments that Prisma quotes", async () => {
  const err = await database()
    .account.create({ data: { password: "MARKER" } as any })
    .catch((error) => error);
  expect(err.message).toContain("MARKER");
  const { line, entry } = logged(() => log.error({ err }, "A request failed"));
  expect(entry.err.message).toContain("is missing");
  expect(line).not.toContain("MARKER");
});

it("takes over the errors that are printed, and no other line", () => {
  const print = vi.spyOn(console, "error").mockReturnValue();
  logPrintedErrors();
  console.error("Starting…");
  expect(logged(() => console.error("⨯", new Error("It broke"))).entry.err.message).toBe("It broke");
  expect(print.mock.calls).toEqual([["Starting…"]]);
});
