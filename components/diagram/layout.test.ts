import { expect, it } from "vitest";
import { exampleBlueprints, planned } from "@/testing/blueprints";
import { CARD } from "./geometry";
import { type ModelGraph, neighbourhood, wholeGraph } from "./graph";
import { layOut } from "./layout";

const reference = (key: string, to: unknown, rest = {}) => ({ key, type: "reference", to, ...rest });
const described = ({ ties }: ModelGraph) => ties.map(({ from, kind, to }) => `${from.key} ${kind} ${to.key}`);
const laidOut = (blueprint: unknown) =>
  layOut(wholeGraph(planned(blueprint)), () => ({ width: 60, height: 16 }));

const school = planned({
  models: [
    { key: "town" },
    {
      key: "person",
      fields: [reference("town", "town"), { key: "friends", type: "references", to: "person" }],
    },
    { key: "pupil", extends: "person" },
    { key: "teacher", extends: "person" },
    { key: "locker", fields: [reference("holder", ["pupil", "teacher"], { unique: true })] },
  ],
});

it("has a tie for each target of each declared relation", () => {
  expect(described(wholeGraph(school))).toEqual([
    "person manyToOne town",
    "person manyToMany person",
    "pupil subtype person",
    "teacher subtype person",
    "locker oneToOne pupil",
    "locker oneToOne teacher",
  ]);
  expect(wholeGraph(school).models.map(({ key }) => key)).not.toContain("user");
});

it("counts inherited relations into a neighbourhood, and not those of a sibling", () => {
  expect(described(neighbourhood(school, school.model("pupil")))).toEqual([
    "person manyToOne town",
    "person manyToMany person",
    "pupil subtype person",
    "locker oneToOne pupil",
  ]);
});

const sixty = (fieldsOf: (index: number) => object[]) => ({
  models: Array.from({ length: 60 }, (_, index) => ({ key: `m${index}`, fields: fieldsOf(index) })),
});
const tangle = sixty((index) => [reference("a", `m${index >> 2}`), reference("b", `m${(index * 7) % 60}`)]);

it.each([...exampleBlueprints, ["a tangle with cycles", tangle]])(
  "draws all of %s, with no card on another",
  (_, blueprint) => {
    const { islands, width, height } = laidOut(blueprint);
    const cards = islands.flatMap((island) =>
      island.cards.map(({ x, y }) => ({ x: island.x + x, y: island.y + y })),
    );
    const { models, ties } = wholeGraph(planned(blueprint));
    const paths = islands.flatMap(({ x, y, lines }) => lines.map(({ path }) => `${x} ${y} ${path}`));
    expect([cards.length, new Set(paths).size]).toEqual([models.length, ties.length]);
    expect(paths.join()).not.toContain("NaN");
    for (const card of cards) {
      const near = cards.filter(
        ({ x, y }) => Math.abs(x - card.x) < CARD.width && Math.abs(y - card.y) < CARD.height,
      );
      expect(near).toEqual([card]);
      expect(Math.min(card.x, width - card.x)).toBeGreaterThan(CARD.width / 2);
      expect(Math.min(card.y, height - card.y)).toBeGreaterThan(CARD.height / 2);
    }
  },
);

it("sets unrelated models in rows rather than in one line", () => {
  const { width, height } = laidOut(sixty(() => []));
  expect(Math.max(width / height, height / width)).toBeLessThan(2);
});
