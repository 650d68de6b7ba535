import fc from "fast-check";
import { expect, test } from "vitest";
import { SpilledList } from "./spilled-list";

function listOf<Item>(items: Item[]) {
  const list = new SpilledList<Item>();
  for (const item of items) list.push(item);
  return list;
}

test("gives back what an array would, by place and in batches", () => {
  const texts = fc.array(fc.oneof(fc.string({ unit: "binary" }), fc.constant("\ud800")), {
    maxLength: 300,
    size: "max",
  });
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 200 }), (items, size) => {
      const list = listOf(items);
      const places = [...items.keys(), items.length, items.length + 64, -1, 0.5, NaN].reverse();
      expect(places.map((place) => list.get(place))).toEqual(places.map((place) => items[place]));
      const batches = [...list.batches(size)];
      expect(batches.flat()).toEqual(items);
      expect(batches).toHaveLength(Math.ceil(items.length / size));
      list.close();
    }),
    { seed: 7, numRuns: 50 },
  );
});

test("reads again what has left its cache, and nothing once it is closed", () => {
  const items = Array.from({ length: 640 }, (_, index) => `${index}`.padEnd(20_000, "ż"));
  const list = listOf(items);
  for (const place of [0, 100, 639, 300, 1, 638]) expect(list.get(place)).toBe(items[place]);
  list.close();
  expect(() => list.get(400)).toThrow("closed");
});
