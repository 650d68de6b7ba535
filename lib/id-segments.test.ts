import { expect, test } from "vitest";
import { idInPath, idSegment, withEscapedId } from "./id-segments";

test.each(["", ".", "..", "...", "=", "=.", "~.", "a/..", "7"])("the id %j survives a URL", (id) => {
  const { pathname } = new URL(`http://localhost/records/${idSegment(id)}/history`);
  expect(idInPath(decodeURIComponent(pathname.split("/")[2]!), pathname)).toBe(id);
});

test("a client may send the dots themselves", () => {
  const start = "/api/v1/models/folder/records/";
  const sent = [".", "%2E%2e/history", "..?asOf=1", "...", ".a"];
  expect(sent.map((end) => withEscapedId(start + end).slice(start.length))).toEqual([
    "=.",
    "=../history",
    "=..?asOf=1",
    "...",
    ".a",
  ]);
});
