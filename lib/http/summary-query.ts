import { z } from "zod";
import { comparisons, periods } from "../models/views";
import { keysSchema, listParameters } from "./query";

const { filter, search, asOf, limit } = listParameters;
const period = z.enum(periods).optional();

export const summaryParameters = {
  ...{ filter, search, asOf, limit, period },
  totals: keysSchema.optional(),
  by: z.string().optional(),
  split: z.string().optional(),
  splitPeriod: period,
  splitLimit: limit,
};

export const pivotParameters = { ...summaryParameters, compare: z.enum(comparisons).optional() };
