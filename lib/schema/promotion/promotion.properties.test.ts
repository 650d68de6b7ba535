import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { expect, it } from "vitest";
import { exampleBlueprints } from "../../../testing/blueprints";
import { admin, create, createDatabase, list, update } from "../../../testing/site";
import { sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { Refusal } from "../../problems";
import { openSite } from "../../server/site";
import { provideSettings } from "../../settings";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { allKeyed, entryAt } from "../keys/walk";
import { exportBlueprint } from "../record-ids";
import { compareBlueprint, promote } from ".";
import { differencesBetween } from "./differences";
import { markOf, PaperSite, RandomChanges } from "./promotion.fixtures";

class Seeded extends fc.Arbitrary<RandomChanges> {
  generate = (random: fc.Random) => new fc.Value(new RandomChanges(random.clone()), undefined);
  canShrinkWithoutContext = (value: unknown): value is RandomChanges => value instanceof RandomChanges;
  shrink = () => fc.Stream.nil<fc.Value<RandomChanges>>();
}

const marksIn = ({ definitions }: Catalog) =>
  new Map([...allKeyed(definitions).values()].map(({ id, item }) => [id, markOf(item)]));

/** The marks of the definitions that are in every one of these versions. */
function lasting(versions: Catalog[]): Set<string> {
  const [first = [], ...later] = versions.map((version) => [...marksIn(version).values()]);
  return new Set(first.filter((mark) => later.every((marks) => mark && marks.includes(mark))));
}

it("makes another site equal after any changes, and takes no definition for another", () => {
  const counts = { renamed: 0, removed: 0, kinds: new Set<string | undefined>() };
  const check = (changes: RandomChanges): void => {
    const [source, target] = [new PaperSite().apply(changes.start()), new PaperSite()];
    for (let round = 0; round < 4; round += 1) {
      const since = source.versions.length - 1;
      for (let left = round && changes.pick([2, 8, 30]); left > 0; left -= 1) {
        const change = changes.next(source.catalog);
        if (typeof change === "number") source.undo(change);
        else source.attempt(change);
      }
      const [file, before, old] = [source.export(), target.catalog, target.export()];
      expect(target.apply(file, true).export()).toEqual(file);

      const [was, now] = [marksIn(before), marksIn(target.catalog)];
      const kept = lasting(source.versions.slice(since));
      for (const [id, mark] of was) if (kept.has(mark)) expect(now.get(id)).toBe(mark);
      for (const { kind, path } of differencesBetween(before, target.catalog)) {
        if (kind === "renamed" || kind === "removed") counts[kind] += 1;
        if (kind === "renamed") counts.kinds.add(path.split(".").at(-2));
      }

      if (target.catalog !== before && changes.pick([true, false])) {
        expect(target.undo().export()).toEqual(old);
        expect(target.apply(file, true).export()).toEqual(file);
      }
      const { catalog } = target;
      expect(target.apply(file, true).apply(file).catalog).toBe(catalog);
    }
  };
  fc.assert(fc.property(new Seeded(), check), { numRuns: 30 });
  expect(Math.min(counts.renamed, counts.removed)).toBeGreaterThan(50);
  expect(counts.kinds.size).toBeGreaterThan(7);
});

async function onNewSite<Result>(work: () => Promise<Result>): Promise<Result> {
  const { url, drop } = await createDatabase();
  provideSettings({ DATABASE_URL: url, FIELDHOUSE_SECRET: randomUUID() });
  const site = await openSite(() => {});
  return work().finally(() => site.close().then(drop));
}

/** One record of each model, with the fields that can hold a mark. A choice holds its option's. */
async function markedRecords() {
  const { models } = await getCatalog(admin);
  const marked = [];
  for (const model of models.filter(({ builtIn }) => !builtIn)) {
    const { items } = await list(model.key);
    const record = items.find((one) => one.model === model.key) ?? (await create(model.key));
    const fields = model.fields.filter(({ type }) => type !== "computed" && type !== "reference");
    const held = fields.map((field) => {
      const [value] = [record.values[field.key]].flat();
      const option = field.settings.options?.find(({ key }) => key === value);
      return {
        field,
        mark: option ? markOf(option) : String(value),
        place: `${markOf(model)} ${markOf(field)}`,
      };
    });
    marked.push({ model, record, held });
  }
  return marked;
}

it("keeps the values of renamed models, fields and options on a second site", async () => {
  const [changes] = fc.sample(new Seeded(), 1) as [RandomChanges];
  const releases = await onNewSite(async () => {
    await applyBlueprint(admin, changes.start());
    const made = [{ file: await exportBlueprint(admin), kept: new Set<string>() }];
    while (made.length < 7) {
      const versions = [await getCatalog(admin)];
      for (let left = 12; left > 0; left -= 1) {
        const catalog = await getCatalog(admin);
        const change = changes.next(catalog);
        const making =
          typeof change === "number"
            ? undoChange(admin, String(catalog.version - change))
            : applyBlueprint(admin, change);
        await making.catch((error) => expect(error).toBeInstanceOf(Refusal));
        versions.push(await getCatalog(admin));
      }
      made.push({ file: await exportBlueprint(admin), kept: lasting(versions) });
    }
    return made;
  });

  await onNewSite(async () => {
    let [written, compared] = [new Map<string, { mark: string; key: string; isChoice: boolean }>(), 0];
    for (const { file, kept } of releases) {
      await promote(admin, file, { exact: true, allowLoss: true });
      expect(await exportBlueprint(admin)).toEqual(file);
      expect((await compareBlueprint(admin, file)).differences).toEqual([]);
      for (const { field, mark, place } of (await markedRecords()).flatMap(({ held }) => held)) {
        const old = written.get(place);
        const isKept = old && [...place.split(" "), old.mark].every((one) => kept.has(one));
        if (!isKept || old.isChoice !== Boolean(field.settings.options)) continue;
        expect(mark).toBe(old.mark);
        if (old.key !== field.key) compared += 1;
      }
      for (const { model, record, held } of await markedRecords()) {
        const values = held.map(({ field }) => {
          const [{ type, key, settings }, mark] = [field, markOf(field)];
          const option = settings.options?.[0]?.key ?? null;
          const byType = { integer: Number(mark), choice: option, multiChoice: option && [option] };
          return [key, type in byType ? byType[type as keyof typeof byType] : mark];
        });
        // A subtype's record would repeat its parent's values, which a unique rule may forbid.
        if (!model.extends) await update(model.key, record.id, Object.fromEntries(values));
      }
      const now = (await markedRecords()).filter(({ model }) => !model.extends).flatMap(({ held }) => held);
      written = new Map(
        now.map(({ field, mark, place }) => [
          place,
          { mark, key: field.key, isChoice: Boolean(field.settings.options) },
        ]),
      );
    }
    expect(compared).toBeGreaterThan(0);
  });
});

it("clears each property that any example has, as if the site were new", () => {
  const seen = new Set<string>();
  const examples = exampleBlueprints.map(([, example]) => example);
  // Each property is tried once, in the smallest example that has it.
  for (const example of examples.sort((a, b) => JSON.stringify(a).length - JSON.stringify(b).length)) {
    const site = new PaperSite();
    // Some files only add to another.
    if (site.attempt(example).length > 0) continue;
    const { catalog } = site;
    expect(site.apply(example, true).apply(site.export(), true).catalog).toBe(catalog);
    const whole = site.export();
    for (const { path } of allKeyed(catalog.definitions).values()) {
      const names = Object.keys((path[1] !== "user" && entryAt(whole, path)) || {});
      for (const name of names.filter((one) => one !== "key" && one !== "type")) {
        if (seen.has(`${path.at(-2)}.${name}`)) continue;
        seen.add(`${path.at(-2)}.${name}`);
        const file = structuredClone(whole);
        Reflect.deleteProperty(entryAt(file, path) ?? {}, name);
        if (site.attempt(file, true).length > 0) continue;
        const now = site.export();
        // What is left out can have a default. A mention of what is removed is dropped, and a new site refuses that.
        const fresh = new PaperSite();
        if (!sameJson(now, file) && fresh.attempt(file).length === 0) {
          expect(now, `${path.join(".")}.${name}`).toEqual(fresh.export());
        } else expect(entryAt(now, path)).not.toHaveProperty(name);
        site.versions.push(catalog);
      }
    }
  }
  expect(seen.size).toBeGreaterThan(60);
});
