import type { RecordList } from "../../lib/records/read";
import type { Answer, Client } from "./client";
import type { Pair } from "./workload";

/** The same screen in each product, and how to tell which rows it shows. */

export type Visit = () => Promise<Answer>;

export interface Screen {
  name: string;
  django(client: Client, orders: number): Visit;
  fieldhouse(client: Client, pair: Pair): Visit | Promise<Visit>;
  rows(body: string): string[];
}

const inTable = (pattern: RegExp) => (body: string) => {
  const rows = body.slice(body.lastIndexOf("<tbody"));
  return [...new Set(rows.slice(0, rows.indexOf("</tbody>")).match(pattern))];
};
const orderNumbers = inTable(/ORD-\d{7}/g);

function orders(name: string, theirs: Record<string, string>, ours: Record<string, string>): Screen {
  return {
    name,
    django: (client) => () => client.get("/admin/shop/order/", theirs),
    fieldhouse:
      (client, { order }) =>
      () =>
        client.get(`/m/${order}`, ours),
    rows: orderNumbers,
  };
}

const PART_OF_A_NAME = "kovlin";

export const firstPage = orders("First page of orders", {}, {});

// Django's `o` is a column's place. Every sort is descending, where both products break ties by the highest id.
export const lists: Screen[] = [
  firstPage,
  orders("Sorted by amount", { o: "-5" }, { sort: "-amount" }),
  orders(
    "Status and a date range",
    { status__exact: "paid", placed_on__gte: "2023-03-01", placed_on__lt: "2023-04-01" },
    { filter: "status = 'paid' and placed_on >= '2023-03-01' and placed_on < '2023-04-01'" },
  ),
  orders("Search for a rare word", { q: "zeppelin" }, { search: "zeppelin" }),
  {
    name: "Last page",
    django: (client, count) => () => client.get("/admin/shop/order/", { p: String(count / 50) }),
    async fieldhouse(client: Client, { order }: Pair) {
      const { last } = await client.json<RecordList>("GET", `/api/v1/models/${order}/records`);
      return () => client.get(`/m/${order}`, { cursor: String(last) });
    },
    rows: orderNumbers,
  },
  {
    name: "Customers sorted by spent",
    django: (client) => () => client.get("/admin/shop/customer/", { o: "-5" }),
    fieldhouse:
      (client, { customer }) =>
      () =>
        client.get(`/m/${customer}`, { sort: "-spent" }),
    rows: inTable(/[a-z.]+\d+@example\.com/g),
  },
  orders("Orders sorted by net", { o: "-7" }, { sort: "-net" }),
  {
    name: "Customer picker",
    django: (client) => () =>
      client.get("/admin/autocomplete/", {
        app_label: "shop",
        model_name: "order",
        field_name: "customer",
        term: PART_OF_A_NAME,
      }),
    fieldhouse:
      (client, { order }) =>
      () =>
        client.send("POST", `/api/v1/models/${order}/choices/customer`, {
          values: {},
          search: PART_OF_A_NAME,
        }),
    // Django gives 20 at a time, and Fieldhouse 50.
    rows: (body) => (body.match(/(?<="(?:text|title)": ?")[^"]+/g) ?? []).slice(0, 20),
  },
];

async function firstOrder(client: Client, order: string): Promise<string> {
  const { items } = await client.json<RecordList>("GET", `/api/v1/models/${order}/records?sort=_id&limit=1`);
  return String(items[0]?.id);
}

let saves = 0;

/** A note that differs each time, so that every save writes. */
const freshNote = (): string => `saved ${(saves += 1)}`;

export const saving: Screen = {
  name: "Save it",
  django: (client) => () => {
    const values = { number: "ORD-0000002", customer: "1", status: "draft", placed_on: "2021-01-01" };
    const form = new URLSearchParams({ ...values, amount: "1", discount: "0", note: freshNote() });
    return client.send("POST", "/admin/shop/order/2/change/", form, [302]);
  },
  async fieldhouse(client: Client, { order }: Pair) {
    const id = await firstOrder(client, order);
    return () =>
      client.send("PATCH", `/api/v1/models/${order}/records/${id}`, { values: { note: freshNote() } });
  },
  rows: () => ["saved"],
};

export const forms: Screen[] = [
  {
    name: "Open a form",
    django: (client) => () => client.get("/admin/shop/order/1/change/"),
    async fieldhouse(client: Client, { order }: Pair) {
      const id = await firstOrder(client, order);
      return () => client.get(`/m/${order}/${id}`);
    },
    rows: (body) => body.match(/ORD-\d{7}/)?.slice(0, 1) ?? [],
  },
  saving,
];
