import { readFile } from "node:fs/promises";
import { beforeAll, expect, test } from "vitest";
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
} from "../../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../../testing/tables";
import { describeModel } from "../../../records/describe";
import { adoptTables, type Adopted } from "..";
import { surveyTables } from "../survey";

useSite({ FIELDHOUSE_TIME_ZONE: "Asia/Tokyo" });

const withPrisma = (prisma: string | Record<string, string>, schemas?: string[]) =>
  adoptTables(admin, { schemas, prisma }, english);

let [blog, adopted] = ["", {} as Adopted];

beforeAll(async () => {
  await elsewhere(`SET search_path = public; ${await readFile("testing/schemas/blog.sql", "utf8")}`);
  blog = await readFile("testing/schemas/blog.prisma", "utf8");
  adopted = await withPrisma(blog);
});

test("names, comments, enums and relations come from the schema", async () => {
  expect(
    adopted.guesses
      .filter(({ navigation }) => navigation)
      .map(({ label }) => label)
      .sort(),
  ).toEqual(["Account", "Article", "Topic", "User"]);
  expect(await exported("article")).toMatchObject({
    table: { name: "tbl_art" },
    help: "A piece for the blog.",
    title: "headline",
    list: { columns: ["headline", "stage", "touched", "writer"] },
    fields: {
      headline: { column: "hl", help: "Shown in search results." },
      stage: {
        default: "rev",
        options: [
          { key: "rev", label: "In review" },
          { key: "pub", label: "Published" },
        ],
      },
      writer: { column: "usr", to: "public_user", reverse: "articles" },
      topics: { to: "topic", through: "article_to_topic" },
    },
  });
  expect((await exported("article_to_topic")).fields).toMatchObject({
    a: { label: "Article" },
    b: { label: "Topic" },
  });
  expect((await exported("vote")).fields.article).toMatchObject({
    to: "article",
    reverse: "votes",
    onDelete: "cascade",
  });
});

test("a row of each table is added, edited and deleted with no id or stamp typed", async () => {
  const user = await create("public_user", { email: "bo@example.com", followed_by: ["seed"] });
  const topic = await create("topic", { name: "Tea" });
  const article = await create("article", { headline: "Oolong", writer: user.id, topics: [topic.id] });
  const vote = await create("vote", { article: article.id });
  const account = await create("account", { user: user.id, provider: "mail" });
  expect([user.id, topic.id, topic.values.ref, vote.values.stars]).toEqual([
    expect.stringMatching(/^c\w{24}$/),
    expect.stringMatching(/^\w{12}$/),
    expect.stringMatching(/^0[0-9A-F]{25}$/),
    3,
  ]);
  expect(await elsewhere(`SELECT * FROM public."_Follows"`)).toEqual([{ A: user.id, B: "seed" }]);
  expect(titles((await read("topic", topic.id)).articles)).toEqual(["Oolong"]);

  await elsewhere(`UPDATE public.tbl_art SET touched = '2020-01-01'`);
  const edits = [
    ["vote", vote, { stars: 5 }],
    ["account", account, { provider: "phone" }],
    ["topic", topic, { name: "Teas" }],
    ["article", article, { stage: "pub" }],
    ["public_user", user, { name: "Bo" }],
  ] as const;
  for (const [key, { id }, values] of edits) {
    expect((await update(key, id, values)).values).toMatchObject(values);
  }
  const isRecent = (column: string) =>
    `abs(extract(epoch FROM ${column} - (now() AT TIME ZONE 'UTC'))) < 3000`;
  expect(
    await elsewhere(
      `SELECT ${isRecent("touched")} AS moved, ${isRecent('"createdAt"')} AS made FROM public.tbl_art JOIN public."User" u ON u.id = usr`,
    ),
  ).toEqual([{ moved: true, made: true }]);

  await create("vote", { article: article.id });
  for (const [key, { id }] of edits) await remove(key, id);
  for (const { key } of adopted.models) {
    expect(
      (await list(key)).items.map(({ id }) => id),
      key,
    ).toEqual(["account", "public_user"].includes(key) ? ["seed"] : []);
  }
});

test("no secret shows anywhere, even where a trigger quotes the row", async () => {
  expect(adopted.secrets).toEqual([
    { table: "public.Account", column: "access_token" },
    { table: "public.User", column: "pw_col" },
  ]);
  expect(adopted.skipped.map(({ table }) => table).sort()).toEqual([
    "public.Session",
    "public.VerificationToken",
    "public._prisma_migrations",
  ]);
  await update("public_user", "seed", { name: "Anna Berg" });
  await update("account", "seed", { provider: "hub" });
  await elsewhere(`CREATE FUNCTION public.refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''Frozen: %'', OLD; END';
    CREATE TRIGGER frozen BEFORE UPDATE OR DELETE ON public."Account" FOR EACH ROW EXECUTE FUNCTION public.refuse()`);
  const refusals = [
    await refused(update("account", "seed", { provider: "x" })),
    await refused(remove("account", "seed")),
  ];
  expect(refusals.map(({ message }) => message)).toEqual(
    Array(2).fill(expect.stringContaining("Frozen: (seed,seed,hub,…,bearer)")),
  );
  const shown: unknown[] = [await elsewhere("SELECT * FROM fieldhouse_data.snapshots")];
  for (const key of ["public_user", "account"]) {
    shown.push(await list(key), await history(key, "seed"), await describeModel(admin, key, english));
    expect((await list(key, { search: "hush" })).items).toEqual([]);
  }
  expect(JSON.stringify(shown)).not.toContain("hush");
});

test("adopting again keeps what the schema said, with or without the file", async () => {
  expect([(await adopt("public")).steps, (await withPrisma(blog)).steps]).toEqual([[], []]);
  expect((await surveyTables(admin, undefined, english)).items.map(({ state }) => state)).not.toContain(
    "changed",
  );
  await define({ key: "article", fields: [{ key: "headline", label: "Heading" }] });
  await withPrisma(blog.replace("Shown in search results.", "Keep it short."));
  expect((await exported("article")).fields.headline).toMatchObject({
    label: "Heading",
    help: "Keep it short.",
  });
});

test("a schema of several files, for Prisma 7, improves models that exist and keeps their keys", async () => {
  await adoptNew(
    "shop",
    `CREATE TABLE mk (id text PRIMARY KEY, nm text NOT NULL); CREATE TABLE pt (id int PRIMARY KEY, mk_id text);
    CREATE TABLE "_Sells" ("A" text NOT NULL, "B" int NOT NULL, PRIMARY KEY ("A", "B"))`,
  );
  const { skipped } = await withPrisma({
    "main.prisma": `datasource pg {\n provider = "postgresql"\n relationMode = "prisma"\n schemas = ["shop"]\n}`,
    "models.prisma": `\uFEFFmodel Maker {\r\n id String @id @default(cuid(2))\r\n name String @map("nm") @pg.Text\n parts Part[]\n sold Part[] @relation("Sells")\n @@map("mk")\n @@schema("shop")\n}
      model Part {\n id Int @id\n makerId String? @map("mk_id")\n maker Maker? @relation(fields: [makerId], references: [id])\n sellers Maker[] @relation("Sells")\n @@map("pt")\n @@schema("shop")\n}
      view Planned {\n id Int @id\n @@schema("shop")\n}`,
  });
  expect(skipped).toMatchObject([{ table: "shop.Planned" }]);
  expect(await exported("mk")).toMatchObject({ label: "Maker", fields: { nm: { label: "Name" } } });
  const maker = await create("mk", { nm: "Acme" });
  expect((await create("pt", { id: 1, mk_id: maker.id, sellers: [maker.id] })).values).toMatchObject({
    mk_id: { title: "Acme" },
    sellers: [{ title: "Acme" }],
  });
});

test("a broken file is refused with its line", async () => {
  const line = blog.split("\n").findIndex((text) => text.includes("stars")) + 1;
  expect(await refused(withPrisma(blog.replace("stars     Int ", "stars Innt ")))).toMatchObject({
    status: 422,
    path: "prisma",
    message: expect.stringMatching(new RegExp(`^schema.prisma, line ${line}: Type "Innt"`)),
  });
  expect((await refused(withPrisma("\0{"))).code).toBe("prisma_invalid");
  expect((await refused(withPrisma(""))).code).toBe("prisma_empty");
});
