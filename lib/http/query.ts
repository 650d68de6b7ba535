import { z } from "zod";
import { refusal } from "../problems";
import { checkShape } from "./body";

export const flagSchema = z.stringbool({ truthy: ["true", "1", ""], falsy: ["false", "0"] }).default(false);

// Parts of the interface that this release lacks. To pass over one would give a wrong answer that looks right.
const UNAVAILABLE = ["asOf", "match"];

export function readQuery<Shape extends z.ZodRawShape>(
  request: Request,
  shape: Shape,
): z.output<z.ZodObject<Shape>> {
  const query = new URL(request.url).searchParams;
  const unavailable = UNAVAILABLE.find((name) => query.has(name));
  if (unavailable) throw refusal(400, "property_unavailable", { name: unavailable }, unavailable);
  const repeated = Object.keys(shape).find((name) => query.getAll(name).length > 1);
  if (repeated) throw refusal(400, "repeated_key", { name: repeated }, repeated);
  return checkShape(z.object(shape), Object.fromEntries(query));
}
