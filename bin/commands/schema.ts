import { readdir, readFile, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { operator } from "../../lib/access/actor";
import { stringifyJson } from "../../lib/json";
import { adoptTables } from "../../lib/schema/adopt";
import { undoChange } from "../../lib/schema/apply";
import type { ExecuteOptions } from "../../lib/schema/execute";
import { listChanges } from "../../lib/schema/log";
import { wordSteps } from "../../lib/schema/plan/word-step";
import { exportBlueprint } from "../../lib/schema/record-ids";
import { fileError, terminalLocale, typedPath, withSite } from "../terminal";
import { report } from "./schema-report";

/** The `$schema` of the file that an export replaces, which its editor would otherwise lose each time. */
async function schemaNamedIn(file: string): Promise<{ $schema?: string }> {
  const isFile = (await stat(typedPath(file)).catch(() => undefined))?.isFile();
  const text = isFile ? await readFile(typedPath(file), "utf8").catch(() => "") : "";
  // It is not parsed, since it may be half merged.
  const [, $schema] = /"\$schema":\s*"([^"\\]*)"/.exec(text.slice(0, 1000)) ?? [];
  return $schema ? { $schema } : {};
}

export async function exportSchema({ output }: { output?: string }): Promise<void> {
  const blueprint = await withSite(() => exportBlueprint(operator));
  const text = `${stringifyJson({ ...(output && (await schemaNamedIn(output))), ...blueprint }, 2)}\n`;
  if (output) await writeFile(typedPath(output), text).catch(fileError("write", output));
  else process.stdout.write(text);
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
