import { isPlainObject } from "../../../json";
import type { PrismaField, PrismaModel, PrismaRelation } from "../../../models/tables/prisma-types";
import type { TableName } from "../../../models/tables";
import type { ParsedField, ParsedModel, ParsedSchema } from "./parse";

/** Puts a Prisma schema in the database's terms: tables and columns. */

export interface PrismaTable extends TableName {
  prisma: PrismaModel;
}

const DELETE_RULES: Record<string, PrismaRelation["onDelete"]> = {
  Cascade: "cascade",
  SetNull: "clear",
  SetDefault: "default",
};

/** PostgreSQL cuts longer names. */
const NAME_LENGTH = 63;

const columnOf = ({ name, dbName }: ParsedField): string => dbName ?? name;

const columnsOf = ({ fields }: ParsedModel, names: string[] = []): string[] =>
  names.flatMap((name) => fields.filter((field) => field.name === name).map(columnOf));

/** Without the lines that are meant for code generators, such as `@zod.string.email()` and `[Settings]`. */
function commentOf({ documentation = "" }: { documentation?: string }): string | undefined {
  const lines = documentation.split("\n").filter((line) => !/^\s*(@|!?\[.*\]\s*$)/.test(line));
  return lines.join(" ").trim() || undefined;
}

function fieldOf({ enums }: ParsedSchema, field: ParsedField): PrismaField {
  const { name, default: given, isUpdatedAt } = field;
  const values = enums.find((one) => one.name === field.type)?.values;
  const options = values?.map((value) => ({ key: value.dbName ?? value.name, name: value.name }));
  const asStored = (value: unknown): unknown =>
    options?.find((option) => option.name === value)?.key ?? value;
  const [argument] = isPlainObject(given) && Array.isArray(given.args) ? given.args : [];
  return {
    column: columnOf(field),
    name,
    comment: commentOf(field),
    ...(isPlainObject(given)
      ? {
          generator: {
            name: String(given.name),
            argument: typeof argument === "number" ? argument : undefined,
          },
        }
      : { default: Array.isArray(given) ? given.map(asStored) : asStored(given) }),
    isUpdatedAt: isUpdatedAt || undefined,
    options,
  };
}

/** A relation field, and the one that faces it. */
interface Side {
  model: ParsedModel;
  field: ParsedField;
  other: ParsedModel;
  opposite?: ParsedField;
}

function sidesOf({ models }: ParsedSchema, model: ParsedModel): Side[] {
  return model.fields.flatMap((field) => {
    const other = field.kind === "object" && models.find(({ name }) => name === field.type);
    if (!other) return [];
    const opposite = other.fields.find(
      (one) => one !== field && one.type === model.name && one.relationName === field.relationName,
    );
    return { model, field, other, opposite };
  });
}

/** Prisma's column `A` is for the model whose name sorts first, or within one model for the field's. */
function isFirstOfManyToMany({ model, field, other, opposite }: Side): boolean {
  if (!field.isList || !opposite?.isList) return false;
  return model === other ? field.name < opposite.name : model.name < other.name;
}

/** `locate` gives the place of a table, from its name and its `@@schema`. */
export function prismaTables(
  schema: ParsedSchema,
  locate: (name: string, schema: string | null) => TableName,
): PrismaTable[] {
  const tableOf = (model: ParsedModel): TableName => locate(model.dbName ?? model.name, model.schema);
  const relationOf = ({ model, field, other, opposite }: Side): PrismaRelation => ({
    columns: columnsOf(model, field.relationFromFields),
    target: tableOf(other),
    targetColumns: columnsOf(other, field.relationToFields),
    onDelete:
      DELETE_RULES[field.relationOnDelete ?? (field.isRequired ? "Restrict" : "SetNull")] ?? "restrict",
    name: field.name,
    comment: commentOf(field),
    reverse: opposite?.name,
  });
  const endOf = (column: string, model: ParsedModel, list?: ParsedField): PrismaRelation => ({
    columns: [column],
    target: tableOf(model),
    targetColumns: model.fields.filter(({ isId }) => isId).map(columnOf),
    onDelete: "cascade",
    comment: list && commentOf(list),
    reverse: list?.name,
  });
  return schema.models.flatMap((model) => {
    const sides = sidesOf(schema, model);
    const links = sides.filter(isFirstOfManyToMany).map(({ field, other, opposite }) => ({
      ...locate(`_${field.relationName}`.slice(0, NAME_LENGTH), model.schema),
      prisma: { fields: [], relations: [endOf("A", model, field), endOf("B", other, opposite)] },
    }));
    const prisma = {
      name: model.name,
      comment: commentOf(model),
      fields: model.fields.filter(({ kind }) => kind !== "object").map((field) => fieldOf(schema, field)),
      relations: sides.filter(({ field }) => field.relationFromFields?.length).map(relationOf),
    };
    return [{ ...tableOf(model), prisma }, ...links];
  });
}
