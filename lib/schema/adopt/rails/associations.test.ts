import { beforeAll, expect, test } from "vitest";
import { admin, create, english, read, update, useSite } from "../../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../../testing/tables";
import { describeModel } from "../../../records/describe";
import { deleteRecord } from "../../../records/operations/delete";
import { surveyTables } from "../survey";

useSite();

const STAMPS = "created_at timestamp NOT NULL, updated_at timestamp NOT NULL";
let adopted: Awaited<ReturnType<typeof adopt>>;

const isListed = (key: string) => adopted.guesses.find((guess) => guess.key === key)?.navigation;
const targetsOf = async (key: string) =>
  Object.fromEntries(
    Object.values<any>((await exported(key)).fields).flatMap((field) =>
      field.to ? [[field.key, field.to]] : [],
    ),
  );

beforeAll(async () => {
  adopted = await adoptNew(
    "press",
    `CREATE TABLE schema_migrations (version varchar PRIMARY KEY);
    ${["authors", "categories", "people", "tags", "records", "desks", "issues", "topics", "blog_themes"]
      .map(
        (name) =>
          `CREATE TABLE ${name} (id bigserial PRIMARY KEY, name text); INSERT INTO ${name} (name) VALUES ('A'), ('B');`,
      )
      .join("")}
    CREATE TABLE articles (
      id bigserial PRIMARY KEY, title text, author_id bigint, category_id integer, person_id bigint, desk_id bigint,
      issue_id varchar, vendor_id bigint, record_type varchar, record_id bigint
    );
    INSERT INTO articles VALUES (DEFAULT, 'Tides', 1, 2, NULL, 9, '1', 1, 'Tag', 1);
    CREATE TABLE blog_posts (id bigserial PRIMARY KEY, title text, theme_id bigint);
    CREATE TABLE articles_tags (article_id bigint NOT NULL, tag_id bigint NOT NULL);
    INSERT INTO articles_tags VALUES (1, 1);
    CREATE TABLE authors_desks (author_id bigint REFERENCES authors, desk_id bigint REFERENCES desks, ${STAMPS});
    CREATE TABLE desks_tags (desk_id bigint, tag_id bigint);
    INSERT INTO desks_tags VALUES (1, 1), (1, 1);
    CREATE TABLE article_topics (id bigserial PRIMARY KEY, article_id bigint, topic_id bigint, ${STAMPS});
    CREATE TABLE loans (id bigserial PRIMARY KEY, person_id bigint, issue_id bigint, ${STAMPS});`,
  );
});

test("a column is a reference if its name, its type and its values all lead to a table", async () => {
  expect(await targetsOf("articles")).toEqual({
    author_id: "authors",
    category_id: "categories",
    person_id: "people",
    tags: "tags",
    topics: "topics",
  });
  expect(await targetsOf("blog_posts")).toEqual({ theme_id: "blog_themes" });
  expect((await read("articles", "1")).category_id).toMatchObject({ title: "B" });
});

test("a join table with no key is a many-to-many, whose rows go with either end", async () => {
  const pairs = () => elsewhere("SELECT article_id::int, tag_id::int FROM press.articles_tags ORDER BY 1, 2");
  expect(isListed("articles_tags")).toBe(false);
  const { relations } = await describeModel(admin, "articles", english);
  expect(
    relations
      .filter((one) => one.repeatsField)
      .map(({ target }) => target.key)
      .sort(),
  ).toEqual(["article_topics", "articles_tags"]);
  const { id } = await create("articles", { title: "Dunes", tags: ["1", "2"] });
  await update("articles", "1", { tags: ["2"] });
  expect(await pairs()).toEqual([
    { article_id: 1, tag_id: 2 },
    { article_id: 2, tag_id: 1 },
    { article_id: 2, tag_id: 2 },
  ]);
  await deleteRecord(admin, "articles", id);
  expect(await pairs()).toEqual([{ article_id: 1, tag_id: 2 }]);
});

test("a join table that repeats a pair gets no key", async () => {
  expect((await exported("desks_tags")).table.key).toBeUndefined();
});

test("stamps do not keep a table from being a link, but a dated pair that may repeat is an event", async () => {
  await update("authors", "1", { desks: ["2"] });
  await update("articles", "1", { topics: ["1"] });
  for (const table of ["authors_desks", "article_topics"]) {
    expect(isListed(table)).toBe(false);
    expect(await elsewhere(`SELECT created_at <= updated_at AS stamped FROM press.${table}`)).toEqual([
      { stamped: true },
    ]);
  }
  expect(isListed("loans")).toBe(true);
  expect(await targetsOf("people")).toEqual({});
});

test("adopting again judges only new columns, and follows renames", async () => {
  await elsewhere("UPDATE press.articles SET desk_id = 1, author_id = 99");
  const { items } = await surveyTables(admin, undefined, english);
  expect(items.filter(({ state }) => state === "changed")).toEqual([]);
  expect((await adopt("press")).steps).toEqual([]);

  await elsewhere(`ALTER TABLE press.blog_posts ADD author_id bigint; ALTER TABLE press.blog_posts RENAME theme_id TO look_id;
    ALTER TABLE press.blog_themes RENAME TO looks`);
  await adopt("press");
  expect(await targetsOf("blog_posts")).toEqual({ look_id: "blog_themes", author_id: "authors" });
});

test("nothing is guessed outside Rails, nor later for what was adopted there", async () => {
  await adoptNew(
    "yard",
    `CREATE TABLE schema_migrations (version bigint PRIMARY KEY, dirty boolean);
    CREATE TABLE docks (id serial PRIMARY KEY, name text);
    CREATE TABLE boats (id serial PRIMARY KEY, name text, dock_id int);
    CREATE TABLE boats_docks (boat_id int, dock_id int);`,
  );
  expect(await targetsOf("boats")).toEqual({});
  await elsewhere("CREATE TABLE yard.ar_internal_metadata (key varchar PRIMARY KEY, value varchar)");
  expect((await adopt("yard")).steps).toEqual([]);
});

test("a unique pair with required stamps is a many-to-many in any database", async () => {
  await adoptNew(
    "club",
    `CREATE TABLE player (id serial PRIMARY KEY, name text); CREATE TABLE team (id serial PRIMARY KEY, name text);
    CREATE TABLE cup (id serial PRIMARY KEY, name text); INSERT INTO team (name) VALUES ('Reds');
    CREATE TABLE roster (player_id int REFERENCES player, team_id int REFERENCES team, ${STAMPS}, PRIMARY KEY (player_id, team_id));
    CREATE TABLE win (player_id int REFERENCES player, cup_id int REFERENCES cup, won_on date NOT NULL, PRIMARY KEY (player_id, cup_id));`,
  );
  expect(await targetsOf("player")).toEqual({ teams: "team" });
  await create("player", { name: "Ann", teams: ["1"] });
  expect(await elsewhere("SELECT team_id FROM club.roster WHERE updated_at IS NOT NULL")).toEqual([
    { team_id: 1 },
  ]);
});

test("an association with a usual class name is a reference if one table fits", async () => {
  await adoptNew(
    "desk",
    `CREATE TABLE schema_migrations (version varchar PRIMARY KEY);
    CREATE TABLE users (id bigserial PRIMARY KEY, name text, manager_id bigint); INSERT INTO users (name) VALUES ('A'), ('B');
    CREATE TABLE members (id bigserial PRIMARY KEY, name text); INSERT INTO members (name) VALUES ('C');
    CREATE TABLE addresses (id bigserial PRIMARY KEY, name text); INSERT INTO addresses (name) VALUES ('D');
    CREATE TABLE tickets (
      id bigserial PRIMARY KEY, name text, author_id bigint, closed_by_id bigint, owner_id bigint, parent_id bigint,
      billing_address_id bigint, spare_address_id bigint, github_user_id bigint
    );
    INSERT INTO tickets VALUES (DEFAULT, 'T', 2, 2, 1, NULL, 1, NULL, 1);`,
  );
  expect(await targetsOf("tickets")).toEqual({
    ...{ author_id: "users", closed_by_id: "users" },
    ...{ parent_id: "tickets", billing_address_id: "addresses" },
  });
  expect(await targetsOf("users")).toEqual({ manager_id: "users" });
});
