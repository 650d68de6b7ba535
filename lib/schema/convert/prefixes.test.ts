import { expect, test } from "vitest";
import { create, defineFields, remove, useSite } from "../../../testing/site";

useSite();

const next = async (model: string) => (await create(model)).values.number;

test("a shorter prefix never gives a number that a longer one has, even one in the trash", async () => {
  await defineFields("ticket", { key: "number", type: "sequence", prefix: "A1" });
  expect(await next("ticket")).toBe("A11");
  await remove("ticket", (await create("ticket")).id);
  await defineFields("ticket", { key: "number", prefix: "A" });
  expect(await next("ticket")).toBe("A13");
});

test("any other new prefix goes on counting", async () => {
  await defineFields("bill", { key: "number", type: "sequence", prefix: "FV/2026/", pad: 3 });
  await next("bill");
  await defineFields("bill", { key: "number", prefix: "FV/" });
  expect(await next("bill")).toBe("FV/002");
});
