import { z } from "zod";
import { isPlainObject, JsonTooDeep, parseJson } from "../json";
import { limits } from "../limits";
import { type Problem, quotable, Refusal, refusal } from "../problems";
import { holdChunk, waitForTurn } from "./large-bodies";

export const valuesSchema = z.custom<Record<string, unknown>>(isPlainObject).default({});

export const optionalText = z
  .string()
  .nullish()
  .transform((text) => text ?? undefined);

async function readText(request: Request): Promise<string> {
  const tooLarge = refusal(413, "body_too_large", { megabytes: limits.requestBytes / 2 ** 20 });
  if (Number(request.headers.get("content-length")) > limits.requestBytes) throw tooLarge;
  const chunks: Uint8Array[] = [];
  const reader = request.body?.getReader();
  let size = 0;
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > limits.requestBytes) throw tooLarge;
    holdChunk(chunk.value, size);
    chunks.push(chunk.value);
  }
  await waitForTurn(chunks, size);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(Buffer.concat(chunks));
  } catch {
    throw refusal(400, "body_not_utf8");
  }
}

export function parseBody(text: string): unknown {
  // Twice a value's limit, so that a value just past its own is refused at its field.
  const max = 2 * limits.jsonDepth;
  try {
    return parseJson(text, max);
  } catch (error) {
    if (error instanceof JsonTooDeep) throw refusal(413, "body_too_deep", { max });
    throw refusal(400, "body_not_json", { reason: quotable((error as Error).message) });
  }
}

function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  const path = issue.path.join(".");
  if (issue.code !== "unrecognized_keys") {
    return [
      path ? { path, code: "bad_parameter", params: { name: path } } : { path, code: "body_not_object" },
    ];
  }
  return issue.keys
    .map(quotable)
    .map((name) => ({ path: name, code: "unknown_property", params: { name, nearest: "_" } }));
}

export function checkShape<Shape>(schema: z.ZodType<Shape>, input: unknown): Shape {
  const result = schema.safeParse(input);
  if (!result.success) throw new Refusal(400, result.error.issues.flatMap(problemsOf));
  return result.data;
}

/** `orElse` stands for the body when there is none. */
export async function readBody<Shape>(
  request: Request,
  schema: z.ZodType<Shape>,
  { orElse }: { orElse?: object } = {},
): Promise<Shape> {
  const text = await readText(request);
  return checkShape(schema, text === "" && orElse ? orElse : parseBody(text));
}
