import { z } from "zod";
import { localeSchema } from "../fields/written/locale-schema";
import { limits } from "../limits";
import { unknownName } from "../models/nearest";
import { refusal } from "../problems";
import { checkShape } from "./body";

export const flagSchema = z.stringbool({ truthy: ["true", "1", ""], falsy: ["false", "0"] }).default(false);

export const recordParameters = { mostLinks: z.coerce.number().int().min(1).optional() };

export const readParameters = { ...recordParameters, asOf: z.string().optional() };

export const changeParameters = {
  dryRun: flagSchema,
  allowLoss: flagSchema,
  locale: localeSchema.optional(),
};

export const applyParameters = {
  ...changeParameters,
  exact: flagSchema,
  basedOn: z.coerce.number().int().min(1).optional(),
};

/** For logs, whose cursor is the number of the last entry seen. */
export const numberedPage = {
  cursor: z.coerce.number().int().min(1).optional(),
  limit: z.coerce.number().int().min(1).max(limits.pageSize).optional(),
};

export const keysSchema = z.string().transform((keys) =>
  keys
    .split(",")
    .map((key) => key.trim())
    .filter(Boolean),
);

export const listParameters = {
  ...readParameters,
  filter: z.string().optional(),
  search: z.string().optional(),
  sort: z.string().optional(),
  fields: keysSchema.optional(),
  limit: z.string().transform(Number).optional(),
  cursor: z.string().optional(),
  count: z.enum(["fast", "exact"]).optional(),
  excerpt: z.coerce.number().int().min(1).max(limits.textLength).optional(),
};

export function readQuery<Shape extends z.ZodRawShape>(
  request: Request,
  shape: Shape,
): z.output<z.ZodObject<Shape>> {
  const query = new URL(request.url).searchParams;
  // A misspelt `dryRun` must not make a change, nor a misspelt `filter` widen a list.
  for (const name of [...query.keys()].filter((key) => !Object.hasOwn(shape, key))) {
    const params = unknownName(name, Object.keys(shape));
    if (request.method !== "GET" || (name.length > 3 && params.nearest !== "_")) {
      throw refusal(400, "unknown_parameter", params, params.name);
    }
  }
  const repeated = Object.keys(shape).find((name) => query.getAll(name).length > 1);
  if (repeated) throw refusal(400, "repeated_key", { name: repeated }, repeated);
  return checkShape(z.object(shape), Object.fromEntries(query));
}

/** Unlike a flag, it is on unless it is sent as false. */
export const automationsSchema = flagSchema.unwrap().optional();
