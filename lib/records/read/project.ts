import type { Permit } from "../../access/permit";
import { type Rights, rightsOf } from "../../access/rights";
import { fieldTypes } from "../../fields";
import { apply, type Expression, narrow, root } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { asIn, type Field, isWritable, type Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import type { Projection, Reader, Row } from "../../query/projection";
import type { Select } from "../../query/select";
import { store } from "../../store";
import { projectPermit } from "../grants/permits";
import type { InCurrencies, RecordAccess, RecordData, Values } from "../record";
import { projectActions } from "./actions";
import { projectCurrencies } from "./currencies";
import { formatValues } from "./formatted";

/** The columns that make up a record as it is given out. */

export interface Shape {
  /** The keys of the values to read. */
  keys?: string[];
  excerpt?: number;
  mostLinks?: number;
  /** The rows are known to be of the model itself, and of none of its subtypes. */
  exactly?: boolean;
}

function shortened(value: Expression, length: number | undefined): Expression {
  const { kind, source } = value.type;
  const isLong = kind === "text" && source && fieldTypes[source.type].prose === "long";
  return length && isLong ? apply(`fieldhouse.excerpt($1, ${length})`, [value], value.type) : value;
}

/** Reads the values that a row has as a record of its own subtype, and that its permit shows. */
export function projectValues(
  context: Context,
  projection: Projection,
  select: Select,
  shape: Shape = {},
): (row: Row, subtype: Model, permit: Permit | undefined) => { values: Values } & InCurrencies {
  const { model } = select;
  const { catalog } = context;
  const subject = root("subject", model);
  const fields = rightsOf(context)
    .visibleFields(model)
    .filter(
      (field) =>
        (!shape.exactly || model.fields.includes(field)) && (shape.keys?.includes(field.key) ?? true),
    );
  const custom: [string, Field][] = [];
  const readers = new Map(
    fields.map((field) => {
      const owner = model.fields.includes(field) ? model : catalog.ownerOf(field);
      const value = Formulas.of(catalog).field(narrow(subject, owner), field);
      const { source } = value.type;
      if (source?.customType) custom.push([field.key, source]);
      // A `format` needs the whole value.
      return [
        field,
        projection.value(source?.customType ? value : shortened(value, shape.excerpt), shape.mostLinks),
      ];
    }),
  );
  const readCurrencies = projectCurrencies(projection, select, fields);
  return (row, subtype, permit) => {
    const values: Values = {};
    for (const field of subtype.fields) {
      const read = readers.get(field);
      if (read && (permit?.shows(field) ?? true)) values[field.key] = read(row);
    }
    return { values, ...readCurrencies(row, values, subtype.fields), ...formatValues(custom, values) };
  };
}

function accessBy(rights: Rights, permit: Permit): RecordAccess {
  const { model } = permit;
  const fields = model.fields.filter((field) => rights.showing(model, field) !== false);
  const keysOf = (test: (field: Field) => boolean): string[] => fields.filter(test).map(({ key }) => key);
  return {
    update: permit.may("update"),
    delete: permit.may("delete"),
    readOnly: keysOf((field) => isWritable(asIn(model, field)) && !permit.maySet("update", field)),
    hidden: keysOf((field) => !permit.shows(field)),
  };
}

export function projectRecord(projection: Projection, select: Select, shape?: Shape): Reader<RecordData> {
  const { context, model } = select;
  const readValues = projectValues(context, projection, select, shape);
  const readLink = projection.link(model);
  const readVersion = projection.text(select.version);
  const isDraft = projection.isTrue(store.stamp("_draft", select.source.alias));
  const readPermit = projectPermit(projection, select);
  const readActions = projectActions(projection, select);
  return (row) => {
    const [{ id, model: key, title }, permit] = [readLink(row), readPermit(row)];
    return {
      id,
      model: key,
      version: Number(readVersion(row)),
      title,
      ...(isDraft(row) && { draft: true as const }),
      ...readValues(row, context.catalog.model(key), permit),
      actions: readActions(row),
      ...(permit && { access: accessBy(rightsOf(context), permit) }),
    };
  };
}
