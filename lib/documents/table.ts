import Big from "big.js";
import { createTranslator } from "next-intl";
import { sql } from "../db/sql";
import { idsIn } from "../formula/functions/aggregates";
import { UNKNOWN_CURRENCY } from "../formula/currency";
import { isNumber } from "../formula/functions/signatures";
import { groupBy } from "../group-by";
import { messagesIn } from "../i18n/messages";
import { placesOf } from "../i18n/numbers";
import type { TableBlock } from "../models/documents";
import type { Reader } from "../query/projection";
import { cellOf, isWithheld, labelFor, type Printed, visibility } from "./checked";
import type { Row, Table } from "./parts";
import { projectRows } from "./table-rows";
import { projectValue, type Reading, type Value, writerOf } from "../templates/values";

type Cell = Value | null;

/** A row's cells, and what it is grouped by. */
interface Item {
  cells: Cell[];
  group: string | null;
}

/** One sum for each currency, since those are never added together. Nor are amounts whose currencies are unknown. */
function sums(cells: Cell[]): Value[] {
  const filled = cells.filter((cell) => cell !== null);
  if (filled.length > 1 && filled.some(({ currency }) => currency === UNKNOWN_CURRENCY)) return [];
  return [...groupBy(filled, ({ currency }) => currency).values()].map((amounts) => {
    const places = Math.max(...amounts.map(({ text }) => placesOf(text)));
    const total = amounts.reduce((sum, { text }) => sum.plus(text), new Big(0));
    return { text: total.toFixed(places), currency: amounts[0]?.currency };
  });
}

/** A group shows a value that is not added up only if all its rows have the same. */
function shared([first = null, ...rest]: Cell[], areNumbers: boolean): Value[] {
  if (!first) return [];
  const isSame = (cell: Cell): boolean =>
    cell !== null &&
    cell.currency === first.currency &&
    (areNumbers ? new Big(cell.text).eq(first.text) : cell.text === first.text);
  return rest.every(isSame) ? [first] : [];
}

/** Records are told apart by their ids, since two may share a title, and 23 is the same number as 23.0. */
function projectGroup({ select, projection, bindings }: Reading, key: Printed): Reader<string | null> {
  const value = select.value(key.type.kind === "set" ? idsIn(key) : key, bindings);
  return projection.text(isNumber(key.type) ? sql`trim_scale(${value}::numeric)` : value);
}

/** Undefined if it has no rows. */
export function projectTable(outer: Reading, block: TableBlock<Printed>): Reader<Table | undefined> {
  const { select, locale } = outer;
  const columns = block.columns
    .filter(({ value }) => !isWithheld(select.rights, value))
    .map((column) => ({ ...column, write: writerOf(select.context.catalog, column.value, locale) }));
  if (columns.length === 0) return () => undefined;
  const head = columns.map((column) => [{ text: labelFor(outer, column), isValue: true }]);
  const readItems = projectRows(outer, block, (reading): Reader<Item> => {
    const readers = columns.map(({ value }) => projectValue(reading, value, visibility(reading, value)));
    const readGroup = block.groupBy && projectGroup(reading, block.groupBy);
    return (row) => ({ cells: readers.map((read) => read(row)), group: readGroup?.(row) ?? null });
  });

  const summarize = (items: Item[], others: typeof shared): Row =>
    columns.map(({ value, total, write }, index) => {
      const cells = items.map((item) => item.cells[index] ?? null);
      return cellOf(value, (total ? sums(cells) : others(cells, isNumber(value.type))).map(write).join("\n"));
    });

  function totalsOf(items: Item[]): Row[] {
    if (!columns.some(({ total }) => total)) return [];
    const { language } = locale;
    const t = createTranslator({ locale: language, messages: messagesIn(language), namespace: "documents" });
    const row = summarize(items, () => []);
    if (!columns[0]?.total) row[0] = [{ text: t("total") }];
    return [row];
  }

  return (row) => {
    const items = readItems(row);
    if (items.length === 0) return undefined;
    const groups = [...groupBy(items, (item) => (block.groupBy ? item.group : item)).values()];
    return {
      kind: "table",
      aligns: columns.map(({ value: { type }, total }, index) => {
        const namesGroup = block.groupBy && index === 0 && !total;
        return !namesGroup && (isNumber(type) || type.kind === "duration") ? "end" : "start";
      }),
      head: head.some(([cell]) => cell?.text) ? head : undefined,
      rows: groups.map((group) => summarize(group, shared)),
      totals: totalsOf(items),
    };
  };
}
