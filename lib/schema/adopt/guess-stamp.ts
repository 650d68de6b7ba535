import { isFilledIn } from "../../models/tables/column-types";
import { squashed } from "../../models/tables/secret-columns";
import { type Column, keyNames, type Table } from "../../models/tables";
import type { Properties } from "./guess-column";

const stampNames = (verbs: string): RegExp =>
  new RegExp(
    `^(date|time|dt|ts|sys|row|record)?(${verbs})(at|on|date|time|datetime|timestamp|dt|ts)?(utc|gmt)?$`,
  );

const UPDATED = stampNames(
  "(last)?(updated?|modified|modify|modification|changed|edited)|last(edit|change|mod)|write",
);
const CREATED = stampNames("created?|creation|inserted|insert|added|joined|registered|uploaded");

/** The formula of a column whose name says that it holds when its row was made or changed. */
export function guessStamp(table: Table, column: Column): Partial<Properties> | undefined {
  if (column.isArray || !/^(date|timestamp(tz)?)$/.test(column.type)) return undefined;
  const [name, clock] = [squashed(column.name), column.type === "date" ? "today()" : "now()"];
  if (UPDATED.test(name) && !keyNames(table).includes(column.name)) return { updateFormula: clock };
  const isOfCreation = CREATED.test(name) || (table.name === "django_admin_log" && name === "actiontime");
  // Where "joined" or "uploaded" may be empty, it has not happened yet.
  const mayBeLater = !column.notNull && !/creat|insert/.test(name);
  return isOfCreation && !mayBeLater && !isFilledIn(column) ? { defaultFormula: clock } : undefined;
}
