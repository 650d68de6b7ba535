import { beforeAll, describe, expect, test } from "vitest";
import { hasPagila, loadPagila, pagilaAnswers } from "../../../testing/pagila";
import {
  admin,
  create,
  define,
  english,
  history,
  list,
  read,
  refused,
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { contentsOf, elsewhere, exported } from "../../../testing/tables";
import { describeModel } from "../../records/describe";
import { getRecord } from "../../records/read";
import { settings } from "../../settings";
import { type Adopted, adoptTables } from ".";
import { surveyTables } from "./survey";

const SCHEMAS = ["public", "legacy"];
const computed = (key: string, formula: string) => ({ key, type: "computed", formula });

describe.skipIf(!hasPagila)("a film database", () => {
  useSite();
  let adopted: Adopted;
  let before: unknown;

  beforeAll(async () => {
    await loadPagila(settings().databaseUrl ?? "");
    before = await contentsOf(SCHEMAS);
    adopted = await adoptTables(admin, { schemas: SCHEMAS }, english);
  }, 120_000);

  test("adopting changes nothing in it, and adopting again nothing in the definitions", async () => {
    expect(await contentsOf(SCHEMAS)).toEqual(before);
    expect(await adoptTables(admin, { schemas: SCHEMAS }, english)).toMatchObject({
      change: null,
      steps: [],
    });
  });

  test("every table and view is a model, and partitions are not", async () => {
    expect(adopted.models).toContainEqual({ key: "rental", table: "public.rental" });
    expect(adopted.models).toContainEqual({ key: "legacy_rental", table: "legacy.rental" });
    const [{ count }] =
      await elsewhere(`SELECT count(*)::int FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm')
      AND NOT relispartition AND relnamespace::regnamespace::text IN ('public', 'legacy')`);
    expect(adopted.models).toHaveLength(count);
    expect(new Set(adopted.skipped.map(({ reason }) => reason))).toEqual(
      new Set(["It is a partition of payment, which is adopted as a whole."]),
    );
  });

  test("columns become the fields that they are", async () => {
    expect(await exported("film")).toMatchObject({
      title: "title",
      fields: {
        film_id: { type: "integer", readOnly: true },
        title: { type: "text", required: true, maxLength: 255 },
        release_year: { type: "integer", ungrouped: true },
        language_id: { type: "reference", label: "Language", to: "language", reverse: "film" },
        original_language_id: { reverse: "film_original_language" },
        rental_rate: { type: "decimal", scale: 2, default: "4.99" },
        rating: {
          type: "choice",
          default: "G",
          options: ["G", "PG", "PG-13", "R", "NC-17"].map((key) => ({ key })),
        },
        special_features: { type: "textList" },
        fulltext: { type: "longText" },
        revenue_projection: { type: "decimal", readOnly: true },
        actors: { type: "references", to: "actor", through: "film_actor" },
      },
    });
    expect((await exported("actor")).fields.films).toMatchObject({ to: "film", through: "film_actor" });
    expect((await exported("payment")).fields.customer_id).toMatchObject({
      to: "customer",
      reverse: "payment",
    });
    expect((await exported("staff")).list.columns).not.toContain("password");
    expect((await getRecord(admin, "actor", "1")).title).toBe("PENELOPE GUINESS");
  });

  test("every list opens, and its first record saves unchanged or is read-only", async () => {
    for (const { key } of adopted.models) {
      const { items, notice } = await list(key, { count: "fast" });
      if (key === "nicer_but_slower_film_list") {
        expect(notice?.code).toBe("view_not_filled");
        continue;
      }
      const record = await getRecord(admin, key, items[0].id);
      expect(record, key).toEqual(items[0]);
      const { actions, fields } = await describeModel(admin, key, english);
      const values = Object.fromEntries(
        fields.filter(({ readOnly }) => !readOnly).map((field) => [field.key, record.values[field.key]]),
      );
      if (actions.includes("update")) {
        expect(await update(key, record.id, values, record.version), key).toEqual(record);
      } else {
        expect(await refused(update(key, record.id, {})), key).toMatchObject({
          status: 403,
          code: "table_read_only",
        });
      }
    }
    expect(await contentsOf(SCHEMAS)).toEqual(before);
  }, 120_000);

  test("the known answers come out of computed fields, sorts and filters", async () => {
    await define(
      {
        key: "customer",
        fields: [computed("total", "sum(payment, amount)"), computed("payments", "count(payment)")],
      },
      { key: "actor", fields: [computed("film_count", "count(films)")] },
      { key: "category", fields: [computed("film_count", "count(films)")] },
      {
        key: "language",
        fields: [computed("n", "count(@payment)"), computed("total", "sum(@payment, amount)")],
      },
    );
    const answer = async (
      model: string,
      name: string,
      request: object,
      renamed: Record<string, string> = {},
    ) => {
      const expected = pagilaAnswers(name);
      const keys = Object.keys(expected[0]);
      const { items } = await list(model, {
        limit: expected.length,
        fields: keys.map((key) => renamed[key] ?? key),
        ...request,
      });
      expect(
        items.map(({ values }) => Object.fromEntries(keys.map((key) => [key, values[renamed[key] ?? key]]))),
      ).toEqual(expected);
    };
    await answer("customer", "top5_customers_by_payments", { sort: "-total,customer_id" });
    await answer("actor", "top5_actors_by_films", { sort: "-film_count,actor_id" }, { films: "film_count" });
    await answer("category", "films_per_category", { sort: "-film_count,name" }, { films: "film_count" });
    await answer("film", "films_without_actors", { filter: "not any(actors)", limit: 500 });
    await answer("language", "payments_total", {});
  }, 120_000);

  test("a film is added with its actors, and its generated column follows", async () => {
    const film = await create("film", {
      title: "NEW",
      language_id: "1",
      actors: ["1", "2"],
      special_features: ['a "b"', "c,d"],
    });
    expect(film.values).toMatchObject({
      film_id: 1001,
      revenue_projection: "14.97",
      fulltext: "'new':1",
      special_features: ['a "b"', "c,d"],
    });
    expect(titles((await read("actor", "2")).films)).toContain("NEW");
    expect((await update("film", film.id, { rental_duration: 4 })).values.revenue_projection).toBe("19.96");
    await update("actor", "1", { films: { remove: [film.id] } });
    expect(titles((await read("film", film.id)).actors)).toEqual(["NICK WAHLBERG"]);
    expect((await history("film", film.id))[0].changes).toMatchObject({ actors: { removed: [{ id: "1" }] } });
    expect(await refused(update("film", film.id, { release_year: 1800 }))).toMatchObject({
      status: 422,
      path: "release_year",
    });
    expect(await refused(remove("film", film.id))).toMatchObject({ status: 409 });
  });

  test("an index is suggested where a reference has none", async () => {
    const { items } = await surveyTables(admin, undefined, english);
    expect(items.find(({ table }) => table === "public.rental")?.indexes).toContainEqual({
      field: "customer_id",
      statement: 'CREATE INDEX CONCURRENTLY ON "public"."rental" ("customer_id");',
    });
    expect(items.find(({ table }) => table === "public.film")).toMatchObject({
      state: "adopted",
      indexes: [],
    });
  });
});
