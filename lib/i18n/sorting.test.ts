import { beforeAll, expect, it } from "vitest";
import { admin, column, createMany, defineFields, useSite } from "../../testing/site";
import { describeModel } from "../records/describe";
import { listRecords } from "../records/read";
import { localeFor, type ProductLanguage } from "./locale";

useSite({ FIELDHOUSE_LANGUAGE: "pl" });

const COMMON = "apfel Apfel Äpfel Bach école Eden Łukasz Lutek ñu nube R02 R2 R10 Żak Zyta أحمد باسم ياسر";
const POLISH = COMMON.replace("Łukasz Lutek", "Lutek Łukasz").replace("Żak Zyta", "Zyta Żak");

beforeAll(async () => {
  await defineFields("word", { key: "name", type: "text" });
  const names = COMMON.split(" ").toSorted().toReversed();
  await createMany(
    "word",
    names.map((name) => ({ name })),
  );
});

/** In pages of one, so that every neighbour is also found through a cursor. */
async function sortedFor(readsIn: ProductLanguage, sort: string) {
  const names = [];
  let cursor: string | undefined;
  do {
    const page = await listRecords({ ...admin, readsIn }, "word", { sort, cursor, limit: 1 });
    names.push(page.items[0].values.name);
    cursor = page.next ?? undefined;
  } while (cursor);
  return names;
}

it.each<[ProductLanguage, string]>([
  ["en", COMMON],
  ["de", COMMON],
  ["pl", POLISH],
  ["es", COMMON.replace("ñu nube", "nube ñu")],
])("sorts text as a reader of %s expects", async (language, order) => {
  expect(await sortedFor(language, "name")).toEqual(order.split(" "));
  expect(await sortedFor(language, "-_title")).toEqual(order.split(" ").toReversed());
});

it("sorts in the site's language where there is no reader", async () => {
  expect(await column("word", "name", { sort: "name" })).toEqual(POLISH.split(" "));
});

it("has the built-in model's labels in the reader's language", async () => {
  const { label, plural, fields } = await describeModel(admin, "user", localeFor(["es"], "en", "UTC"));
  expect([label, plural, ...fields.map((field) => field.label)]).toEqual([
    "Usuario",
    "Usuarios",
    "Nombre",
    "Correo electrónico",
  ]);
});
