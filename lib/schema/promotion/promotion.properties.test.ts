import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { expect, it } from "vitest";
import { exampleBlueprints } from "../../../testing/blueprints";
import { newUser } from "../../../testing/people";
import { admin, create, createDatabase, list, update } from "../../../testing/site";
import { isPlainObject, sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { USER_MODEL_ID } from "../../models/definitions";
import { Refusal } from "../../problems";
import { openSite } from "../../server/site";
import { provideSettings } from "../../settings";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { allKeyed, entryAt } from "../keys/walk";
import { exportBlueprint } from "../record-ids";
import { fieldById } from "../subtypes/families";
import { compareBlueprint, promote } from ".";
import { differencesBetween } from "./differences";
import { markOf, PaperSite, originsOfValues, RandomChanges } from "./promotion.fixtures";

class Seeded extends fc.Arbitrary<RandomChanges> {
  generate = (random: fc.Random) => new fc.Value(new RandomChanges(random.clone()), undefined);
  canShrinkWithoutContext = (value: unknown): value is RandomChanges => value instanceof RandomChanges;
  shrink = () => fc.Stream.nil<fc.Value<RandomChanges>>();
}

// For a longer search: `PROMOTION_RUNS=50 npx vitest run promotion.properties --testTimeout 0`.
const RUNS = Number(process.env.PROMOTION_RUNS ?? 1);

const marksIn = ({ definitions }: Catalog) =>
  new Map(
    [...allKeyed(definitions).values()]
      // A merge copies options, with their marks. They are followed as values are.
      .filter(({ path }) => path.at(-2) !== "options")
      .map(({ id, item }) => [id, markOf(item)]),
  );

/** The marks of the definitions that are in every one of these versions. */
function lasting(versions: Catalog[]): Set<string> {
  const [first = [], ...later] = versions.map((version) => [...marksIn(version).values()]);
  return new Set(first.filter((mark) => later.every((marks) => mark && marks.includes(mark))));
}

it("makes another site equal after any changes, and takes no definition for another", () => {
  const counts = { renamed: 0, removed: 0, moved: 0, kinds: new Set<string | undefined>() };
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

      const origins = originsOfValues([...new Set([before, target.catalog])]);
      const expected = round > 0 ? originsOfValues(source.versions.slice(since)) : [];
      for (const [place, origin] of expected) expect(origins.get(place), place).toBe(origin);
      if (target.catalog !== before) counts.moved += target.catalog.definitions.merges?.length ?? 0;

      const [was, now] = [marksIn(before), marksIn(target.catalog)];
      const kept = lasting(source.versions.slice(since));
      for (const [id, mark] of was) if (kept.has(mark)) expect(now.get(id)).toBe(mark);
      for (const { kind, path } of differencesBetween(before, target.catalog)) {
        if (kind === "renamed" || kind === "removed") counts[kind] += 1;
        if (kind === "renamed") counts.kinds.add(path.split(".").at(-2));
      }

      if (target.catalog !== before && changes.pick([true, false])) {
        const { merges = [] } = target.catalog.definitions;
        const isOverwriting = merges.some(({ model, to }) => fieldById(before.findModel(model), to));
        expect(target.undo().export()).toEqual(old);
        const returned = originsOfValues([before, ...target.versions.slice(-2)]);
        // Values that were replaced come back from their old slot, which only a database has.
        for (const [place, origin] of returned) if (!isOverwriting) expect(origin).toBe(place);
        expect(target.apply(file, true).export()).toEqual(file);
      }
      const { catalog } = target;
      expect(target.apply(file, true).apply(file).catalog).toBe(catalog);
    }
  };
  fc.assert(fc.property(new Seeded(), check), { numRuns: 20 * RUNS });
  expect(Math.min(counts.renamed, counts.removed, counts.moved)).toBeGreaterThan(20);
  expect(counts.kinds.size).toBeGreaterThan(4);
});

async function onNewSite<Result>(work: (userId: string) => Promise<Result>): Promise<Result> {
  const { url, drop } = await createDatabase();
  provideSettings({ DATABASE_URL: url, FIELDHOUSE_SECRET: randomUUID() });
  const site = await openSite(() => {});
  const { id } = await newUser({ name: "Bea" });
  return work(id).finally(() => site.close().then(drop));
}

/** A value as it can be compared between sites, and from one type to another. */
const plain = (value: unknown): string =>
  [value ?? []]
    .flat()
    .map((item) => (isPlainObject(item) ? item.model : item))
    .join();

async function ownRecord(key: string) {
  return (await list(key)).items.find(({ model }) => model === key);
}

/** By `model.field`, the values of each model's one record. */
async function valuesOnSite(): Promise<Map<string, string>> {
  const values = new Map<string, string>();
  for (const { key } of (await getCatalog(admin)).models.filter(({ builtIn }) => !builtIn)) {
    const record = await ownRecord(key);
    for (const [name, value] of Object.entries(record?.values ?? {})) {
      values.set(`${key}.${name}`, plain(value));
    }
  }
  return values;
}

const refusalOf = (work: Promise<unknown>): Promise<unknown> =>
  work.catch((error) => expect(error).toBeInstanceOf(Refusal));

/** Gives each model a record, and each field a value that no other has. Sites with equal definitions get the same. */
async function writeValues(round: number, userId: string): Promise<void> {
  let count = 1000 * (round + 1);
  for (const model of (await getCatalog(admin)).models.filter(({ builtIn }) => !builtIn)) {
    const entries = model.fields.flatMap(({ key, type, readOnly, settings: { options = [], to } }) => {
      const option = options[(count += 1) % options.length]?.key;
      const user = to === USER_MODEL_ID ? userId : undefined;
      const value = {
        ...{ text: String(count), longText: String(count), integer: count },
        ...{ choice: option, multiChoice: option && [option], reference: user, references: user && [user] },
      }[type as string];
      return value && !readOnly ? [[key, value]] : [];
    });
    const [record, values] = [await ownRecord(model.key), Object.fromEntries(entries)];
    await refusalOf(record ? update(model.key, record.id, values) : create(model.key, values));
  }
}

it.each(fc.sample(new Seeded(), RUNS))(
  "keeps on a second site the values that the first kept",
  async (changes) => {
    const releases = await onNewSite(async (userId) => {
      await applyBlueprint(admin, changes.start());
      const made = [];
      for (let round = 0; round < 6; round += 1) {
        const [versions, written] = [[await getCatalog(admin)], await valuesOnSite()];
        for (let left = round && 10; left > 0; left -= 1) {
          const catalog = await getCatalog(admin);
          const change = changes.next(catalog);
          await refusalOf(
            typeof change === "number"
              ? undoChange(admin, String(catalog.version - change))
              : applyBlueprint(admin, change),
          );
          const next = await getCatalog(admin);
          if (next.version > catalog.version) versions.push(next);
        }
        const [file, values] = [await exportBlueprint(admin), await valuesOnSite()];
        const kept = [...originsOfValues(versions)].flatMap(([place, origin]) => {
          const value = values.get(place);
          return value && round > 0 ? { place, value, origin, was: written.get(origin) } : [];
        });
        made.push({ file, kept });
        await writeValues(round, userId);
      }
      return made;
    });

    await onNewSite(async (userId) => {
      for (const [round, { file, kept }] of releases.entries()) {
        const before = await valuesOnSite();
        const exactly = () => promote(admin, file, { exact: true, allowLoss: true });
        const { change } = await exactly();
        expect(await exportBlueprint(admin)).toEqual(file);
        expect((await compareBlueprint(admin, file)).differences).toEqual([]);
        const values = await valuesOnSite();
        for (const { place, value, origin, was } of kept) {
          // A record that the first site made under rules which have gone since may be missing here.
          if (was && was === before.get(origin)) expect(values.get(place), place).toBe(value);
        }
        if (change && round > 0) {
          await undoChange(admin, change);
          expect(await valuesOnSite()).toEqual(before);
          await exactly();
        }
        await writeValues(round, userId);
      }
    });
    expect(releases.flatMap(({ kept }) => kept).length).toBeGreaterThan(10);
  },
);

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
