import type { ToolAnnotations } from "@modelcontextprotocol/server";
import { z } from "zod";
import type { Actor } from "../../access/actor";
import type { Locale } from "../../i18n/locale";
import { isPlainObject } from "../../json";

export interface Caller {
  actor: Actor;
  locale: Locale;
}

export interface Tool<Input = unknown> {
  name: string;
  description: string;
  inputSchema: z.ZodType<Input>;
  annotations: ToolAnnotations;
  run(input: Input, caller: Caller): Promise<unknown>;
}

/** Many agents send null for an argument that they mean to leave out. */
function withoutNulls(input: unknown): unknown {
  if (!isPlainObject(input)) return input;
  return Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null));
}

/** Gives `run` the type of the tool's own arguments. */
export function defineTool<Input>(tool: Tool<Input>): Tool {
  return { ...tool, inputSchema: z.preprocess(withoutNulls, tool.inputSchema) };
}

export const READS: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };

export const CHANGES: ToolAnnotations = { readOnlyHint: false, destructiveHint: true };

export const model = z.string().describe("A model's key, from list_models.");

export const id = z.union([z.string(), z.int()]).transform(String).describe("The record's id.");

export const anyObject = z.record(z.string(), z.unknown());

export const version = z
  .int()
  .optional()
  .describe("The version that you read. With it, you cannot overwrite someone's later edit.");
