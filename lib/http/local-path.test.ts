import { expect, it } from "vitest";
import { localPath } from "./local-path";

it("keeps a path on this site", () => {
  expect(localPath("/m/order?sort=-total")).toBe("/m/order?sort=-total");
});

it.each([
  undefined,
  "https://other.example/",
  "//other.example",
  "/\\other.example",
  "/.//other.example",
  "/\t/other.example",
  "blob:http://fieldhouse.invalid/page",
  "javascript:alert(1)",
])("goes home rather than to %s", (wanted) => {
  expect(localPath(wanted)).toBe("/");
});
