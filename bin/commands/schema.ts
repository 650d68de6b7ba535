import { readdir, readFile, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { z } from "zod";
import { operator } from "../../lib/access/actor";
import { localeSchema } from "../../lib/fields/written/locale-schema";
import { checkShape, parseBody } from "../../lib/http/body";
import { stringifyJson } from "../../lib/json";
import { adoptTables } from "../../lib/schema/adopt";
import { wordLongWork } from "../../lib/records/busy";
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
  let said = "";
  const onWait: ApplyOptions["onWait"] = (kind, model) => {
    const cause = wordLongWork(terminalLocale(), kind, model);
    if (cause !== said) console.error(`${(said = cause)} Waiting for it to finish…`);
  };
  const applied = await withSite(() =>
    work({ ...options, locale, reader: terminalLocale(), onProgress, onWait }),
  );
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

async function readPrisma(given: string): Promise<Record<string, string>> {
  const isFolder = (await stat(typedPath(given))).isDirectory();
  const inside = isFolder ? await readdir(typedPath(given), { recursive: true }) : [];
  const files = isFolder
    ? inside.filter((name) => name.endsWith(".prisma")).map((name) => path.join(given, name))
    : [given];
  return Object.fromEntries(
    await Promise.all(files.map(async (file) => [file, await readFile(typedPath(file), "utf8")])),
  );
}

export async function adoptSchemas(
  schemas: string[],
  {
    table: tables,
    link,
    prisma: file,
    dryRun,
  }: { table?: string[]; link?: string; prisma?: string; dryRun?: boolean },
): Promise<void> {
  const prisma = file === undefined ? undefined : await readPrisma(file).catch(fileError("read", file));
  return report({ dryRun }, async () => {
    const { steps, skipped, secrets, ...adopted } = await adoptTables(
      operator,
      { schemas: schemas.length > 0 ? schemas : undefined, tables, link, prisma },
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
