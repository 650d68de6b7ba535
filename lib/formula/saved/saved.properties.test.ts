import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { formulaModels, formulas } from "../../../testing/formulas";
import { add, computed, reads, userWith } from "../../../testing/grants";
import { admin, define, useSite } from "../../../testing/site";
import type { Actor } from "../../access/actor";
import { ownFields } from "../../models/definitions";
import { Refusal } from "../../problems";
import { listRecords } from "../../records/read";
import { applyBlueprint, getCatalog } from "../../schema/apply";
import { toBlueprint } from "../../schema/export";
import { parseFormula } from "../syntax/parse";

useSite();

let reader: Actor;

beforeAll(async () => {
  await define(...formulaModels);
  const makers = [
    await add("maker", { name: "new", kind: "new" }),
    await add("maker", { kind: "big" }),
    null,
  ];
  for (let n = 0; n < 12; n += 1) {
    const thing = await add(["thing", "secret", "red"][n % 3], {
      name: ["new", "red", "secret", null][n % 4],
      red: n % 5,
      state: ["new", "wip", "done", null][Math.floor(n / 3)],
      tags: [["red"], ["blue"], ["red", "blue"], [], []][n % 5],
      maker: makers[Math.floor(n / 2) % 3],
    });
    for (let size = 1; size <= n % 4; size += 1) {
      await add("part", { thing, size, state: size % 2 ? "new" : "worn" });
    }
  }
  reader = (await userWith([reads("thing")])).actor;
});

const anyFormulas = fc.record({ test: formulas.test, number: formulas.number, text: formulas.text });
type Written = Record<"test" | "number" | "text", string>;

/** Saves each as a computed field, and the test as a view and a grant too. */
async function save(written: Written) {
  const fields = Object.entries(written).map(([kind, formula]) => computed(`a_${kind}`, formula));
  await applyBlueprint(admin, {
    models: [{ key: "thing", fields, views: [{ key: "some", label: "Some", filter: written.test }] }],
    roles: [
      { key: (await getCatalog(admin)).roles[0].key, grants: [reads("thing", { where: written.test })] },
    ],
  });
}

const treeOf = (formula: string) =>
  JSON.stringify(parseFormula(formula), (key, value) => (["start", "end"].includes(key) ? undefined : value));

it("exports any saved formula as one that parses to the same tree", () =>
  fc.assert(
    fc.asyncProperty(anyFormulas, async (written) => {
      await save(written);
      const { models, roles }: any = toBlueprint(await getCatalog(admin));
      const { fields, views } = models.find(({ key }) => key === "thing");
      const exported = [
        ...fields.slice(-3).map(({ formula }) => formula),
        views[0].filter,
        roles[0].grants[0].where,
      ];
      const { test, number, text } = written;
      expect(exported.map(treeOf)).toEqual([test, number, text, test, test].map(treeOf));
    }),
    { numRuns: 60 },
  ));

interface Renamable {
  key: string;
  siblings: string[];
  blueprint(renamedFrom: string, key: string): object;
}

/** Every model, field, option and reverse of the site, except the fields that hold the results. */
async function renamables(): Promise<Renamable[]> {
  const models = (await getCatalog(admin)).models.filter(({ key }) => key !== "user");
  const keysOf = (items: { key: string }[]) => items.map(({ key }) => key);
  return models.flatMap((model) => [
    { key: model.key, siblings: keysOf(models), blueprint: (renamedFrom, key) => ({ key, renamedFrom }) },
    ...ownFields(model).flatMap(({ key, settings: { options = [], reverse } }): Renamable[] => {
      const field = (change: object) => ({ key: model.key, fields: [{ key, ...change }] });
      const siblings = models.flatMap(({ fields }) =>
        fields.flatMap(({ key, settings }) => [key, settings.reverse ?? key]),
      );
      if (key.startsWith("a_")) return [];
      return [
        { key, siblings, blueprint: (renamedFrom, key) => field({ key, renamedFrom }) },
        ...(reverse ? [{ key: reverse, siblings, blueprint: (_, reverse) => field({ reverse }) }] : []),
        ...options.map((option) => ({
          key: option.key,
          siblings: keysOf(options),
          blueprint: (renamedFrom, key) => field({ options: [{ key, renamedFrom }] }),
        })),
      ];
    }),
  ]);
}

it("gives the same results and grants after any rename, or refuses the rename", async () => {
  const thing = (await getCatalog(admin)).model("thing").id;
  async function results() {
    const { key } = (await getCatalog(admin)).modelById(thing);
    const [all, granted] = [await listRecords(admin, key, {}), await listRecords(reader, key, {})];
    return {
      values: all.items.map(({ values }) => [values.a_test, values.a_number, values.a_text]),
      granted: granted.items.map(({ id }) => id),
    };
  }
  const counts = { followed: 0, refused: 0 };
  // New keys are also those that other things have, or have just given up.
  const newKey = fc.constantFrom("fresh", "new", "red", "secret", "state", "wip");
  const renames = fc.array(fc.tuple(fc.noBias(fc.nat(999)), newKey), { minLength: 5, maxLength: 5 });

  await fc.assert(
    fc.asyncProperty(anyFormulas, renames, async (written, picks) => {
      await save(written);
      const before = await results();
      const undoing: object[] = [];
      try {
        for (const [pick, wanted] of picks) {
          const all = await renamables();
          const { key, siblings, blueprint } = all[pick % all.length];
          const free = siblings.includes(wanted) ? `${key}_2` : wanted;
          try {
            await define(blueprint(key, free));
            undoing.unshift(blueprint(free, key));
            counts.followed += 1;
          } catch (error) {
            if (!(error instanceof Refusal) || error.problems[0].code !== "rename_changes_formula") {
              throw error;
            }
            counts.refused += 1;
          }
          expect(await results()).toEqual(before);
        }
      } finally {
        for (const blueprint of undoing) await define(blueprint);
      }
    }),
    { numRuns: 20, endOnFailure: true },
  );
  expect(counts.refused).toBeLessThan(counts.followed / 5);
});
