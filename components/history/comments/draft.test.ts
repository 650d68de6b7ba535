import { expect, it } from "vitest";
import { interleave } from "../interleave";
import { toInput } from "./draft";

it("mentions only the users whose names are still in the text", () => {
  const mentioned = ["Al", "Al (sales)", "Bo", null].map((title, id) => ({
    id: String(id),
    model: "user",
    title,
  }));
  expect(toInput({ text: "@Al (sales), ask @Bob ", mentioned })).toEqual({
    text: "@Al (sales), ask @Bob",
    mentions: ["1", "3"],
  });
});

it("shows no comment from before the history that is loaded", () => {
  const loaded = (times: string, hasMore: boolean) => ({ items: [...times].map((at) => ({ at })), hasMore });
  const shown = (...lists: Parameters<typeof interleave>) =>
    interleave(...lists)
      .map(({ at }) => at)
      .join("");
  expect(shown(loaded("85", false), loaded("961", false))).toBe("98651");
  expect(shown(loaded("85", true), loaded("961", false))).toBe("9865");
});
