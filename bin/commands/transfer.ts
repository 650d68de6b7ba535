import { createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { z } from "zod";
import { operator } from "../../lib/access/actor";
import { checkShape } from "../../lib/http/body";
import { keysSchema, listParameters } from "../../lib/http/query";
import { Refusal } from "../../lib/problems";
import { StartupError } from "../../lib/settings";
import { exportParameters, exportRecords } from "../../lib/transfer/export";
import { type Imported, importFile } from "../../lib/transfer/import";
import { importParameters } from "../../lib/transfer/import/options";
import { describeChoices } from "../../lib/transfer/import/questions/question";
import { withSpooled } from "../../lib/transfer/import/spool";
import { watchedFromTerminal } from "../progress";
import { terminalLocale, typedPath, withSite } from "../terminal";

const SKIPPED = {
  computed: "computed",
  readOnly: "read-only",
  files: "of files",
  chosen: "left out",
  empty: "empty",
};

// Quoting also keeps a value's control characters from the terminal.
const quoted = (text: string): string => (text ? JSON.stringify(text) : "empty");

function listChanges({ changes = [], updated }: Imported): void {
  for (const { row, title, fields } of changes) {
    console.log(`Row ${row}, ${quoted(title)}`);
    for (const { key, fromText, toText } of fields) {
      console.log(`  ${key}: ${quoted(fromText)} → ${quoted(toText)}`);
    }
  }
  if (changes.length > 0 && changes.length < updated) {
    console.log(`And ${updated - changes.length} more records.`);
  }
}

function summarize(imported: Imported, dryRun = false): void {
  const {
    created,
    updated,
    unchanged,
    skipped,
    ignoredRows,
    foreignRefs,
    sheet,
    unreadSheets = [],
  } = imported;
  listChanges(imported);
  console.log(
    `${created} created, ${updated} updated, ${unchanged} unchanged.${dryRun ? " Nothing was stored." : ""}`,
  );
  if (imported.automations) {
    console.log(`Runs of automations: ${imported.automations}. Messages: ${imported.messages}.`);
  }
  if (unreadSheets.length > 0) {
    console.log(`Read the sheet ${quoted(sheet ?? "")}. Not read: ${unreadSheets.map(quoted).join(", ")}.`);
  }
  if (foreignRefs) {
    console.log(`Rows whose _ref is from another site or model, and was ignored: ${foreignRefs}.`);
  }
  for (const { column, heading, reason = "chosen" } of skipped) {
    console.log(`Column ${column} (${heading}) is ${SKIPPED[reason]}, and was passed over.`);
  }
  if (ignoredRows.length > 0) {
    console.log(`Taken for titles, totals or footnotes: row ${ignoredRows.join(", ")}.`);
  }
}

function asFlag(name: string, value: string): string {
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return `--${flag} ${/^[\w.,-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`}`;
}

/** A question names the API's parameters, which are options here. */
function rethrowWithFlags(error: unknown): never {
  if (!(error instanceof Refusal)) throw error;
  const problems = error.problems.map(({ choices, ...problem }) =>
    choices
      ? { ...problem, params: { ...problem.params, answers: describeChoices(choices, asFlag) } }
      : problem,
  );
  throw new Refusal(error.status, problems);
}

export async function importCommand(
  model: string,
  file: string,
  flags: { new?: boolean; dryRun?: boolean; keepNumbers?: boolean; automations?: boolean },
): Promise<void> {
  const parsed = checkShape(z.object({ ...importParameters, match: keysSchema.optional() }), flags);
  const options = {
    ...parsed,
    model,
    isNew: flags.new,
    dryRun: flags.dryRun,
    keepNumbers: flags.keepNumbers,
    automations: flags.automations,
  };
  const { progress, signal } = watchedFromTerminal();
  const onProgress = (fraction: number): void => {
    signal.throwIfAborted();
    progress("Importing", fraction);
  };
  const run = (from: string): Promise<Imported> =>
    withSite(() => importFile(operator, from, options, terminalLocale(), { onProgress })).catch(
      rethrowWithFlags,
    );
  if (file !== "-" && !(await stat(typedPath(file)).catch(() => undefined))?.isFile()) {
    throw new StartupError(`There is no file ${file}.`);
  }
  summarize(await (file === "-" ? withSpooled(process.stdin, run) : run(typedPath(file))), flags.dryRun);
}

export async function exportCommand(
  model: string,
  { output, ...flags }: { output?: string; format?: string },
): Promise<void> {
  const byName = /^\.(csv|xlsx|jsonl)$/i.exec(path.extname(output ?? ""))?.[1]?.toLowerCase();
  const request = checkShape(z.object({ ...listParameters, ...exportParameters }), {
    format: byName,
    ...flags,
  });
  await withSite(async () => {
    const { contents } = await exportRecords(operator, model, request, terminalLocale());
    await pipeline(contents, output ? createWriteStream(typedPath(output)) : process.stdout, {
      end: output !== undefined,
    });
  });
}
