import { readFile, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { z } from "zod";
import { operator } from "../../lib/access/actor";
import { localeSchema } from "../../lib/fields/written/locale-schema";
import { checkShape, parseBody } from "../../lib/http/body";
import { stringifyJson } from "../../lib/json";
import { adoptTables } from "../../lib/schema/adopt";
import { type Applied, applyBlueprint, type ApplyOptions, undoChange } from "../../lib/schema/apply";
import type { ExecuteOptions } from "../../lib/schema/execute";
import { listChanges } from "../../lib/schema/log";
import type { Sample } from "../../lib/schema/plan/steps";
import { wordSteps } from "../../lib/schema/plan/word-step";
import { exportBlueprint } from "../../lib/schema/record-ids";
import { StartupError } from "../../lib/settings";
import { terminalLocale, typedPath, withSite } from "../terminal";

function fileError(verb: string, file: string): (error: NodeJS.ErrnoException) => never {
  return ({ code }) => {
    throw new StartupError(`Could not ${verb} ${file} (${code}).`);
  };
}

export async function exportSchema({ output }: { output?: string }): Promise<void> {
  const text = `${stringifyJson(await withSite(() => exportBlueprint(operator)), 2)}\n`;
  if (output) await writeFile(typedPath(output), text).catch(fileError("write", output));
  else process.stdout.write(text);
}

function sampleLine({ title, before, after }: Sample): string {
  const outcome = after === undefined ? "computed" : after === null ? "empty" : JSON.stringify(after);
  return `  ${JSON.stringify(title)}: ${JSON.stringify(before)} → ${outcome}`;
}

async function report(
  options: ExecuteOptions,
  work: (options: ApplyOptions) => Promise<Applied>,
  { isUndo = false } = {},
): Promise<void> {
  const { locale } = checkShape(z.object({ locale: localeSchema.optional() }), options);
  let shown = 0;
  const onProgress = (progress: number): void => {
    const tenths = Math.floor(progress * 10);
    if (tenths > shown) console.error(`Converting… ${(shown = tenths) * 10}%`);
  };
  const applied = await withSite(() => work({ ...options, locale, reader: terminalLocale(), onProgress }));
  const { change, steps } = wordSteps(applied, terminalLocale(), { isUndo });
  for (const { message, losses = [], samples = [] } of steps) {
    console.log(message);
    for (const sample of losses) console.log(`${sampleLine(sample)} (loss)`);
    for (const sample of samples) console.log(sampleLine(sample));
  }
  if (steps.length === 0) console.log("Nothing to change.");
  else console.log(change ? `Applied as change ${change}.` : "This was a dry run, and nothing was changed.");
}

export async function applySchema(file: string, options: ExecuteOptions): Promise<void> {
  const bytes = await (file === "-"
    ? buffer(process.stdin)
    : readFile(typedPath(file)).catch(fileError("read", file)));
  // PowerShell's `>` writes UTF-16.
  const blueprint = parseBody(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
  await report(options, (withProgress) => applyBlueprint(operator, blueprint, withProgress));
}

export function undoSchema(change: string, options: ExecuteOptions): Promise<void> {
  return report(options, (withProgress) => undoChange(operator, change, withProgress), { isUndo: true });
}

export function adoptSchemas(
  schemas: string[],
  { table: tables, link, dryRun }: { table?: string[]; link?: string; dryRun?: boolean },
): Promise<void> {
  return report({ dryRun }, async () => {
    const { steps, skipped, secrets, ...adopted } = await adoptTables(
      operator,
      { schemas, tables, link },
      terminalLocale(),
      { dryRun },
    );
    for (const { table, reason } of skipped) console.log(`Skipped ${table}: ${reason}`);
    for (const { table, column } of secrets) console.log(`Left out ${table}.${column}: it holds secrets.`);
    const isNew = (key?: string): boolean =>
      steps.some(({ action, model }) => action === "addModel" && model === key);
    return { ...adopted, steps: steps.filter(({ action, model }) => action !== "addField" || !isNew(model)) };
  });
}

export async function logSchema(): Promise<void> {
  for (const logged of (await withSite(() => listChanges(operator))).items) {
    const { change, at, by, steps, undoes } = wordSteps(logged, terminalLocale());
    console.log(`${change}  ${at}  ${by?.title ?? "command line"}${undoes ? `  undoes ${undoes}` : ""}`);
    for (const step of steps) console.log(`  ${step.message}`);
  }
}
