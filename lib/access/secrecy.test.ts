import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { add, computed, reads, text, to, userWith } from "../../testing/grants";
import { define, list, update, useSite } from "../../testing/site";
import type { ListRequest, RecordList } from "../records/read";

/** Whatever a user asks, the answer is the same after a change to nothing but what they may not see. */

useSite();

const integer = (key: string) => ({ key, type: "integer" });
const NAMES = ["ash", "birch", "cedar"];

const ids: Record<"shop" | "tag" | "customer" | "sale", string[]> = {
  shop: [],
  tag: [],
  customer: [],
  sale: [],
};
let clerk: Awaited<ReturnType<typeof userWith>>;

// Of each model, the records at even places are the clerk's shop's. Tags and sales elsewhere are unreadable.
const isOwn = (index: number) => index % 2 === 0;

beforeAll(async () => {
  await define(
    { key: "shop", fields: [text("name"), integer("rent"), computed("takings", "sum(sales, amount)")] },
    { key: "user", fields: [to("shop")] },
    {
      key: "tag",
      fields: [text("name"), to("shop"), { key: "akin", type: "references", to: "tag", symmetrical: true }],
    },
    {
      key: "customer",
      title: 'name & " " & phone',
      fields: [
        text("name"),
        text("phone"),
        to("shop"),
        { key: "likes", type: "references", to: "tag", reverse: "fans" },
        computed("spent", "sum(sales, amount)"),
        computed("last", "latest(sales, amount, name)"),
        computed("topics", "sales.tags"),
      ],
    },
    {
      key: "sale",
      fields: [
        text("name"),
        to("shop", { reverse: "sales" }),
        to("customer", { reverse: "sales" }),
        to("tag", { reverse: "led" }),
        { key: "about", type: "reference", to: ["customer", "tag"] },
        integer("amount"),
        integer("cost"),
        { key: "tags", type: "references", to: "tag", reverse: "sales" },
        computed("phone", "customer.phone"),
        computed("share", "amount / customer.spent"),
      ],
    },
  );
  for (const name of ["Mine", "Theirs"]) ids.shop.push(await add("shop", { name }));
  for (let index = 0; index < 4; index += 1) {
    const values = { name: NAMES[index % 3], shop: ids.shop[index % 2] };
    ids.tag.push(await add("tag", values));
    ids.customer.push(await add("customer", { ...values, phone: NAMES[(index + 1) % 3] }));
  }
  for (let index = 0; index < 8; index += 1) {
    const [customer, tag] = [ids.customer[(index / 2) | 0], ids.tag[(index / 2) | 0]];
    const about = index % 4 === 0 ? customer : tag;
    ids.sale.push(
      await add("sale", {
        name: NAMES[index % 3],
        shop: ids.shop[index % 2],
        customer,
        tag,
        about,
        amount: index,
      }),
    );
  }
  const where = "shop = $user.shop";
  clerk = await userWith(
    [
      reads("shop", { hide: ["rent"] }),
      reads("tag", { where }),
      reads("customer", { hide: ["phone", "likes"] }),
      reads("customer", { where }),
      reads("sale", { where, hide: ["cost"] }),
    ],
    { shop: ids.shop[0] },
  );
});

async function changeSecrets(seed: number) {
  const draws = fc.sample(fc.nat(1000), { seed, numRuns: 1000 });
  const pick = <Item>(items: Item[]) => items[(draws.pop() ?? 0) % items.length];
  const some = (items: string[]) => items.filter(() => pick([true, false]));
  const [number, name] = [() => pick([null, 0, 1, 2, 3, 9]), () => pick([null, ...NAMES])];
  const unseenTags = ids.tag.filter((_, index) => !isOwn(index));
  const ownTags = ids.tag.filter((_, index) => isOwn(index));
  for (const id of ids.shop) await update("shop", id, { rent: number() });
  for (const id of unseenTags) {
    await update("tag", id, { name: name(), akin: some(ids.tag.filter((other) => other !== id)) });
  }
  for (const [index, id] of ids.customer.entries()) {
    const likes = [...(isOwn(index) ? ownTags.slice(index / 2) : some(ownTags)), ...some(unseenTags)];
    await update("customer", id, isOwn(index) ? { likes } : { likes, phone: name() });
  }
  for (const [index, id] of ids.sale.entries()) {
    const tags = [...(isOwn(index) ? ownTags.slice(index % 3) : some(ownTags)), ...some(unseenTags)];
    const rest = { name: name(), amount: number(), customer: pick(ids.customer), tag: pick(ids.tag) };
    await update("sale", id, { cost: number(), tags, ...(!isOwn(index) && rest) });
  }
}

const SHAPES = {
  shop: { texts: ["name"], numbers: ["takings"], one: {}, many: { sales: "sale" } },
  tag: {
    texts: ["name", "_title"],
    numbers: [],
    one: { shop: "shop" },
    many: { akin: "tag", fans: "customer", sales: "sale", led: "sale" },
  },
  customer: {
    texts: ["name", "phone", "last", "_title"],
    numbers: ["spent"],
    one: { shop: "shop" },
    many: { likes: "tag", sales: "sale", topics: "tag" },
  },
  sale: {
    texts: ["name", "phone", "about.name", "about._title"],
    numbers: ["amount", "share"],
    one: { shop: "shop", customer: "customer", tag: "tag" },
    many: { tags: "tag" },
  },
};

type Key = keyof typeof SHAPES;

const ways = (links: object) => Object.entries(links) as [string, Key][];

/** The paths from a model, each with the model that it leads to. */
function pathsFrom(model: Key): { ones: [string, Key][]; sets: [string, Key][] } {
  const ones: [string, Key][] = [
    ["", model],
    ...ways(SHAPES[model].one).map(([key, target]): [string, Key] => [`${key}.`, target]),
  ];
  const setsOf = (owners: [string, Key][]) =>
    owners.flatMap(([path, owner]) =>
      ways(SHAPES[owner].many).map(([key, target]): [string, Key] => [path + key, target]),
    );
  // A computed set cannot be reached through another set.
  const further = setsOf(ways(SHAPES[model].many).map(([key, target]) => [`${key}.`, target])).filter(
    ([path]) => !path.endsWith(".topics"),
  );
  return { ones, sets: [...setsOf(ones), ...further, ["@sale", "sale"]] };
}

function filters(model: Key, depth: number): fc.Arbitrary<string> {
  const { ones, sets } = pathsFrom(model);
  const fields = (kind: "texts" | "numbers") =>
    fc.constantFrom(...ones.flatMap(([path, owner]) => SHAPES[owner][kind].map((key) => path + key)));
  const compared = (value: fc.Arbitrary<string>) =>
    fc.tuple(value, fc.constantFrom("=", ">", "<"), fc.nat(3)).map((parts) => parts.join(" "));
  const plain = fc.oneof(
    fc.tuple(fields("texts"), fc.constantFrom(...NAMES)).map(([key, name]) => `contains(${key}, "${name}")`),
    fields("texts").map((key) => `${key} = null`),
    compared(fields("numbers")),
    compared(fc.constantFrom(...sets.map(([path]) => `count(${path})`))),
  );
  if (depth === 0) return plain;
  return fc.oneof(
    plain,
    fc
      .constantFrom(...sets)
      .chain(([path, target]) => filters(target, depth - 1).map((inner) => `any(${path}[${inner}])`)),
    fc.tuple(plain, fc.constantFrom("and", "or", "and not"), plain).map((parts) => parts.join(" ")),
  );
}

const questions = fc.constantFrom(...(Object.keys(SHAPES) as Key[])).chain((model) => {
  const { texts, numbers, one } = SHAPES[model];
  const keys = [...texts, ...numbers, ...Object.keys(one)].filter((key) => !key.includes("."));
  const request = fc.record({
    filter: filters(model, 1),
    sort: fc.constantFrom(...keys.flatMap((key) => [key, `-${key}`])),
    search: fc.constantFrom("", "", "", ...NAMES),
  });
  return request.map((rest): [Key, ListRequest] => [model, { ...rest, limit: 3, count: "exact" }]);
});

/** A version counts every edit, the unseen ones too. */
const withoutVersions = ({ items, ...page }: RecordList) => ({
  ...page,
  items: items.map((item) => ({ ...item, version: 0 })),
});

test("no filter, sort, search, cursor or count tells of what is hidden or unreadable", async () => {
  const everyLink = (Object.keys(SHAPES) as Key[]).flatMap((model) =>
    pathsFrom(model).sets.map(([path]): [Key, ListRequest] => [model, { filter: `any(${path})` }]),
  );
  const asked = [...everyLink, ...fc.sample(questions, 60)];
  const answers = async (ask: typeof list) => {
    const found = [];
    for (const question of asked) found.push({ question, ...withoutVersions(await ask(...question)) });
    return found;
  };
  await changeSecrets(1);
  const [seen, whole] = [await answers(clerk.list), await list("sale")];
  expect(seen.filter(({ items }) => items.length > 0).length).toBeGreaterThan(asked.length / 3);
  for (const seed of [2, 3]) {
    await changeSecrets(seed);
    expect(await answers(clerk.list)).toEqual(seen);
    expect(withoutVersions(await list("sale"))).not.toEqual(withoutVersions(whole));
  }
}, 120_000);
