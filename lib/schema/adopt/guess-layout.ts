import { fieldTypes } from "../../fields";
import { kindOf } from "../../fields/traits";
import { isPhysical, keyNames, type Table } from "../../models/tables";
import type { Guess } from "./guess-fields";
import { isPrivate, type KeyedGuess } from "./guess-title";

const LIST_COLUMNS = 6;

/** A first set of list columns. `titled` are the fields that the title is made of. */
export function guessList(
  table: Table,
  fields: KeyedGuess[],
  titled: KeyedGuess[],
): { columns: string[]; sort?: string } {
  const isListed = ({
    columns,
    properties: { type, readOnly, defaultFormula, visibleWhen },
  }: Guess): boolean => {
    const isAutomatic = readOnly === true || defaultFormula !== undefined;
    const isNumbering = isAutomatic && `${columns}` === `${keyNames(table)}` && titled.length > 0;
    return (
      columns !== undefined &&
      !isNumbering &&
      !visibleWhen &&
      !isPrivate(table, columns) &&
      fieldTypes[type].prose !== "long" &&
      kindOf(type) !== "json"
    );
  };
  const listed = [...new Set([...titled, ...fields.filter(isListed)])].slice(0, LIST_COLUMNS);
  const columns = (listed.length > 0 ? listed : fields.slice(0, 1)).map(({ key }) => key);
  // The ids of such rows are hashes, which make a useless sort order.
  const hasNoOrder = keyNames(table).length === 0 && !isPhysical(table);
  return { columns, sort: hasNoOrder ? columns[0] : undefined };
}
