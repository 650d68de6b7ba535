import { expect, test } from "vitest";
import { admin, createMany, defineFields, list, useSite } from "../../testing/site";
import { findCursor } from "../records/read";

useSite();

test("finds a full page that has the record, in any order", async () => {
  await defineFields("peg", { key: "size", type: "integer" });
  const ids = await createMany(
    "peg",
    [3, null, 1, 3, 2, null, 3].map((size) => ({ size })),
  );
  for (const sort of [undefined, "size", "-size"]) {
    const request = { sort, limit: 3 };
    const inOrder = (await list("peg", { sort })).items.map(({ id }) => id);
    for (const [index, id] of inOrder.entries()) {
      const cursor = (await findCursor(admin, "peg", request, id)) ?? undefined;
      const start = Math.max(index - 2, 0);
      const { items } = await list("peg", { ...request, cursor });
      expect(items.map((item) => item.id)).toEqual(inOrder.slice(start, start + 3));
    }
  }
  for (const id of [String(ids[1]), "no id"]) {
    expect(await findCursor(admin, "peg", { filter: "size > 0", limit: 3 }, id)).toBeNull();
  }
});
