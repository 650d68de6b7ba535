import type { Browser } from "@playwright/test";
import type { RecordList } from "../../lib/records/read";
import { requestsOfOpenList } from "./browser/requests";
import type { Client } from "./client";
import { recordsOf } from "./fieldhouse";
import type { Pair } from "./models";
import type { Visit } from "./timing";
import { emails, getting, gettingTogether, orderNumbers, type Reader } from "./visits";

/** The eight lists, in each product. */

/** As a whole page, and as an open list asks for it. */
type Ways = Record<"whole" | "open", Visit>;

export interface List {
  name: string;
  django(client: Client, orders: number): Visit;
  fieldhouse(browser: Browser, client: Client, pair: Pair): Promise<Ways>;
}

export const PAGE_SIZE = 50;

type Query = Record<string, string>;

export function address(path: string, query: Query): string {
  return `${path}?${new URLSearchParams(query)}`;
}

async function bothWays(
  browser: Browser,
  client: Client,
  model: string,
  query: Query,
  read: Reader,
): Promise<Ways> {
  const page = address(`/m/${model}`, query);
  const [asked = []] = await requestsOfOpenList(browser, client, `/m/${model}?sort=_id`, [page]);
  return { whole: getting(client, [page], read), open: gettingTogether(client, asked, read) };
}

function orders(name: string, theirs: Query, ours: Query): List {
  return {
    name,
    django: (client) => getting(client, [address("/admin/shop/order/", theirs)], orderNumbers),
    fieldhouse: (browser, client, { order }) => bothWays(browser, client, order, ours, orderNumbers),
  };
}

async function lastPage(browser: Browser, client: Client, { order }: Pair): Promise<Ways> {
  const { last } = await client.json<RecordList>("GET", recordsOf(order));
  return bothWays(browser, client, order, { cursor: String(last) }, orderNumbers);
}

const PART_OF_A_NAME = "kovlin";

// Django gives 20 at a time, and Fieldhouse 50.
const choices: Reader = (body) => (body.match(/(?<="(?:text|title)": ?")[^"]+/g) ?? []).slice(0, 20).join();

/** It is one request in both products, and never a whole page. */
export const picker: List = {
  name: "Customer picker",
  django(client) {
    const query = { app_label: "shop", model_name: "order", field_name: "customer", term: PART_OF_A_NAME };
    return getting(client, [address("/admin/autocomplete/", query)], choices);
  },
  async fieldhouse(_, client, { order }) {
    const visit: Visit = async () => {
      const question = { values: {}, search: PART_OF_A_NAME };
      const { ms, body } = await client.send("POST", `/api/v1/models/${order}/choices/customer`, question);
      return { ms, shown: choices(body) };
    };
    return { whole: visit, open: visit };
  },
};

// Django's `o` is a column's place.
export const LISTS: List[] = [
  orders("First page of orders", {}, {}),
  orders("Sorted by amount", { o: "-5" }, { sort: "-amount" }),
  orders(
    "Status and a date range",
    { status__exact: "paid", placed_on__gte: "2023-03-01", placed_on__lt: "2023-04-01" },
    { filter: "status = 'paid' and placed_on >= '2023-03-01' and placed_on < '2023-04-01'" },
  ),
  orders("Search for a rare word", { q: "zeppelin" }, { search: "zeppelin" }),
  {
    name: "Last page",
    django: (client, count) => getting(client, [`/admin/shop/order/?p=${count / PAGE_SIZE}`], orderNumbers),
    fieldhouse: lastPage,
  },
  {
    name: "Customers sorted by spent",
    django: (client) => getting(client, ["/admin/shop/customer/?o=-5"], emails),
    fieldhouse: (browser, client, { customer }) =>
      bothWays(browser, client, customer, { sort: "-spent" }, emails),
  },
  orders("Orders sorted by net", { o: "-7" }, { sort: "-net" }),
  picker,
];
