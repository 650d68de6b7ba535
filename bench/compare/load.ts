import { rm } from "node:fs/promises";
import path from "node:path";
import { costOf } from "../measure";
import type { Bench } from "./bench";
import { countOrders, databaseAt, execute, writeCsv } from "./databases";
import { addUser, apply, untilIdle } from "./fieldhouse";
import { CLERK, grantsOn, modelsOf, type Pair, PAIRS } from "./models";
import { AS_INSTALLED, BY_HAND } from "./tables";

/** Puts the same records in two databases for Django, and through its own import into Fieldhouse. */

type Site = Pick<Bench, "dataDir" | "serverUrl" | "admin">;

/** Gives the seconds that the command took. */
async function importRows({ dataDir, serverUrl }: Site, model: string, query: string): Promise<number> {
  const file = path.join(dataDir, `${model}.csv`);
  await writeCsv(serverUrl, query, file);
  const { seconds } = await costOf(dataDir, "import", model, file).finally(() => rm(file));
  return seconds;
}

export function importCustomers(site: Site, model: string): Promise<number> {
  return importRows(site, model, "SELECT name, email, country, segment FROM customers ORDER BY id");
}

export function importOrders(site: Site, model: string, count: number): Promise<number> {
  const query = `
    SELECT number, email AS "customer.email", status, placed_on, amount, discount, note
    FROM orders JOIN customers ON customers.id = customer_id WHERE orders.id <= ${count} ORDER BY orders.id`;
  return importRows(site, model, query);
}

export async function load(site: Site, tables: string): Promise<void> {
  const { serverUrl, admin } = site;
  console.error("Making the typed tables…");
  await execute(serverUrl, "CREATE DATABASE plain");
  // A script's own VACUUM could not run among its other statements.
  const script = tables.replace(/^VACUUM.*$/gm, "");
  await execute(databaseAt(serverUrl, "plain"), script, AS_INSTALLED, "VACUUM (ANALYZE)");
  await execute(serverUrl, "CREATE DATABASE indexed TEMPLATE plain");
  const orders = await countOrders(serverUrl);

  console.error(`Importing ${orders.toLocaleString("en")} orders…`);
  const pairs = Object.values(PAIRS);
  await apply(admin, {
    models: pairs.flatMap(modelsOf),
    roles: [{ key: "clerk", grants: pairs.flatMap(grantsOn) }],
  });
  await addUser(admin, CLERK, "clerk");
  const fill = async ({ customer, order }: Pair, count: number): Promise<void> => {
    await importCustomers(site, customer);
    await importOrders(site, order, count);
  };
  // Nothing is timed here, so the rest goes on beside the long import.
  await Promise.all([
    fill(PAIRS.large, orders),
    execute(databaseAt(serverUrl, "indexed"), BY_HAND, "VACUUM (ANALYZE)").then(() =>
      fill(PAIRS.small, orders / 10),
    ),
  ]);
  console.error("Waiting for the indexes…");
  await untilIdle(admin);
}
