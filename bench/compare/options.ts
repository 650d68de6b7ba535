import { Command, InvalidArgumentError, Option } from "commander";
import { SECTIONS } from "./sections";

export interface Options {
  orders: number;
  tables?: string;
  keep?: string;
  only?: string[];
}

const NAMES = Object.keys(SECTIONS);

/** A tenth of them must fill whole pages, and be enough for every list to have rows. */
function readOrders(text: string): number {
  const orders = Number(text);
  if (orders >= 20_000 && orders % 10_000 === 0) return orders;
  throw new InvalidArgumentError("Give a multiple of 10000, from 20000.");
}

function readSections(text: string): string[] {
  const names = text.split(",");
  if (names.every((name) => NAMES.includes(name))) return names;
  throw new InvalidArgumentError(`The sections are ${NAMES.join(", ")}.`);
}

export function readOptions(): Options {
  return new Command("npm run bench --")
    .description(
      "Compares Fieldhouse with Django's admin, on the same records and the same PostgreSQL server.",
    )
    .addOption(
      new Option("--orders <count>", "how many orders to make up")
        .argParser(readOrders)
        .default(1_000_000)
        .conflicts("tables"),
    )
    .option(
      "--tables <file>",
      "an SQL script that makes the tables `customers` and `orders`, in place of the made-up ones",
    )
    .option("--keep <folder>", "keep the loaded records here, and use them again if they are there")
    .option("--only <sections>", `some of ${NAMES.join(",")}`, readSections)
    .parse()
    .opts<Options>();
}
