import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { operator } from "../../lib/access/actor";
import { parseBody } from "../../lib/http/body";
import { stringifyJson } from "../../lib/json";
import { blueprintJsonSchema } from "../../lib/openapi/blueprint";
import type { ApplyOptions } from "../../lib/schema/apply";
import { hidesRecords } from "../../lib/schema/plan/steps";
import { compareBlueprint, promote } from "../../lib/schema/promotion";
import type { Difference } from "../../lib/schema/promotion/differences";
import { StartupError } from "../../lib/settings";
import { confirm, fileError, typedPath, withSite } from "../terminal";
import { printOutcome, printSteps, withProgress } from "./schema-report";

async function readBlueprint(file: string): Promise<unknown> {
  const bytes = await (file === "-"
    ? buffer(process.stdin)
    : readFile(typedPath(file)).catch(fileError("read", file)));
  // PowerShell's `>` writes UTF-16.
  return parseBody(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
}

async function merge(blueprint: unknown, options: ApplyOptions): Promise<void> {
  const { left, ...applied } = await promote(operator, blueprint, options);
  printSteps(applied);
  if (applied.steps.length > 0 || left.length === 0) printOutcome(applied);
  if (left.length === 0) return;
  console.log("The site has these, and the file does not. They stay, unless you apply it with --exact:");
  for (const path of left) console.log(`  ${path}`);
}

/** A plan has no step of its own for these, and only says that their field or action changes. */
const UNLISTED = /\.(options|ask)\./;

async function makeEqual(blueprint: unknown, options: ApplyOptions, canAsk: boolean): Promise<void> {
  const { differences, version } = await compareBlueprint(operator, blueprint);
  // What someone changes while the question is open is in no plan that was shown, so it stops this one.
  const planned = { ...options, basedOn: version };
  const plan = await promote(operator, blueprint, { ...planned, dryRun: true });
  printSteps(plan);
  for (const { kind, path } of differences) {
    if (kind === "removed" && UNLISTED.test(path)) console.log(`Remove ${path}.`);
  }
  if (options.dryRun || plan.steps.length === 0) return printOutcome(plan);

  const losesValues = plan.steps.some(({ lost }) => lost);
  const removesData = losesValues || hidesRecords(plan.steps);
  if (removesData && !options.allowLoss) {
    if (!canAsk) {
      throw new StartupError("This removes data, so nothing was changed. To go ahead, add --allow-loss.");
    }
    if (!(await confirm("This removes data, which an undo brings back. Go ahead?"))) {
      throw new StartupError("Nothing was changed.");
    }
  }
  const applied = await promote(operator, blueprint, {
    ...planned,
    allowLoss: options.allowLoss || losesValues,
  });
  printOutcome(applied);
  if (applied.change) console.log(`To take it back: fieldhouse schema undo ${applied.change}`);
}

export async function applySchema(file: string, options: ApplyOptions): Promise<void> {
  const blueprint = await readBlueprint(file);
  const canAsk = file !== "-" && process.stdin.isTTY;
  await withSite(() =>
    options.exact
      ? makeEqual(blueprint, withProgress(options), canAsk)
      : merge(blueprint, withProgress(options)),
  );
}

function differenceLine(difference: Difference): string {
  const written = (value: unknown): string => (value === undefined ? "(none)" : stringifyJson(value));
  const { path } = difference;
  switch (difference.kind) {
    case "added":
      return `+ ${path}`;
    case "removed":
      return `- ${path}`;
    case "reordered":
      return `~ ${path}: in another order`;
    case "renamed":
      return `~ ${path}: renamed from ${difference.from}`;
    case "changed":
      return `~ ${path}: ${written(difference.from)} → ${written(difference.to)}`;
  }
}

export async function diffSchema(file: string): Promise<void> {
  const blueprint = await readBlueprint(file);
  const { differences } = await withSite(() => compareBlueprint(operator, blueprint));
  for (const difference of differences) console.log(differenceLine(difference));
  if (differences.length === 0) console.log("No differences.");
  else process.exitCode = 2;
}

export function printJsonSchema(): void {
  console.log(JSON.stringify(blueprintJsonSchema(), null, 2));
}
