import { type Problem, refuseIfAny } from "../../../problems";

/** Reads a schema with Prisma's own parser. These types are the part of its data model that we use. */

export interface ParsedField {
  name: string;
  dbName?: string | null;
  kind: "scalar" | "enum" | "object" | "unsupported";
  type: string;
  isList: boolean;
  isRequired: boolean;
  isId: boolean;
  isUpdatedAt?: boolean;
  default?: unknown;
  documentation?: string;
  relationName?: string;
  relationFromFields?: string[];
  relationToFields?: string[];
  relationOnDelete?: string;
}

export interface ParsedModel {
  name: string;
  dbName: string | null;
  schema: string | null;
  documentation?: string;
  fields: ParsedField[];
}

export interface ParsedSchema {
  models: ParsedModel[];
  enums: { name: string; values: { name: string; dbName: string | null }[] }[];
}

/** One file's text, or several by their names. */
export type PrismaSource = string | Record<string, string>;

type File = [name: string, text: string];
type Parser = typeof import("@prisma/prisma-schema-wasm");

/** These say how to connect and what to generate, and each major version of Prisma refuses some of the others'. */
const UNUSED_SETTINGS =
  /^[ \t]*(url|directUrl|shadowDatabaseUrl|extensions|previewFeatures|binaryTargets|engineType)[ \t]*=[ \t]*(\[[^\]}]{0,2000}\]|.*)/gm;

const GENERATOR = `generator fieldhouse_adopt {
  provider = "prisma-client"
  previewFeatures = ["views", "partialIndexes"]
}`;

const DATASOURCE = `datasource db {
  provider = "postgresql"
}`;

const MAX_ERRORS = 10;

/** Every line keeps its number. */
function prepared(source: PrismaSource): File[] {
  const given = typeof source === "string" ? { "schema.prisma": source } : source;
  const files = Object.entries(given).map(([name, text]): File => [
    name.toWellFormed(),
    text
      .toWellFormed()
      .replace(/^\uFEFF/, "")
      .replace(UNUSED_SETTINGS, (setting) => setting.replace(/[^\n]/g, "")),
  ]);
  const hasDatasource = files.some(([, text]) => /^[ \t]*datasource\s/m.test(text));
  return [...files, ["", hasDatasource ? GENERATOR : `${GENERATOR}\n${DATASOURCE}`]];
}

/** They quote no line, since a file may have a password in it. */
function errorsIn(parser: Parser, files: File[]): Problem[] {
  const found: { file_name: string; start: number; text: string; is_warning: boolean }[] = JSON.parse(
    parser.lint(JSON.stringify(files)),
  );
  const errors = found.filter((one) => !one.is_warning).slice(0, MAX_ERRORS);
  return errors.map(({ file_name: file, start, text }) => {
    const before = files.find(([name]) => name === file)?.[1].slice(0, start) ?? "";
    const params = { file, line: String(before.split("\n").length), message: text };
    return { path: "prisma", code: "prisma_invalid", params };
  });
}

export async function parsePrisma(source: PrismaSource): Promise<ParsedSchema> {
  const parser = await import("@prisma/prisma-schema-wasm");
  const written = prepared(source);
  const errors = errorsIn(parser, written);
  // A view needed an `@id` or a `@unique` before Prisma 6.13, and may no longer have an `@id`.
  const files =
    errors.length === 0
      ? written
      : written.map(([name, text]): File => [
          name,
          text.replace(/^([ \t]*)view(?=\s+\w+\s*\{)/gm, "$1model"),
        ]);
  const left = errors.length === 0 ? [] : errorsIn(parser, files);
  refuseIfAny(422, left.length <= errors.length ? left : errors);
  const schema: ParsedSchema = JSON.parse(parser.get_datamodel(JSON.stringify({ prismaSchema: files })));
  refuseIfAny(422, schema.models.length > 0 ? [] : [{ path: "prisma", code: "prisma_empty" }]);
  return schema;
}
