import { type Actor, requireWriter } from "../../access/actor";
import type { Db } from "../../db/client";
import { beginLongWork } from "../../db/locks/long-work";
import { transaction } from "../../db/transaction";
import type { Locale } from "../../i18n/locale";
import { BATCH_BYTES } from "../../batches";
import { rootId } from "../../models/definitions";
import { refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { type SetOff, setOffBy } from "../../records/automator";
import { beginOperation, reading, runAutomations, runWrite, takeAdvisoryLock } from "../../records/context";
import { asOneWrite } from "../../records/locked/guard";
import { postponingLocks } from "../../records/write/postponed";
import { commitChange } from "../../schema/commit";
import { holdForChange } from "../../schema/locks";
import { holdModels } from "../../store/definitions";
import { withAutomations } from "../../workflows/automations";
import { ChangeList, type RecordChange } from "../round-trip/change-list";
import { Edits } from "../round-trip/edits";
import { REF } from "../round-trip/ref";
import { unreadSheets } from "../sheets/sheet";
import type { Column } from "./columns";
import { Matcher } from "./matching";
import type { ImportOptions } from "./options";
import { planImport, requireCreate, withSurveyed } from "./plan";
import { readAhead } from "./read-ahead";
import type { Table } from "./table";
import { BATCH_ROWS, type Tally, Writer } from "./writer";

export interface Imported extends Tally, Partial<SetOff> {
  model: string;
  /** For a workbook: the sheet that was read, and the others. */
  sheet?: string;
  unreadSheets?: string[];
  /** The columns that were passed over. */
  skipped: { column: string; heading: string; reason: Column["skipped"] }[];
  /** The rows that were taken for titles, totals or footnotes. */
  ignoredRows: number[];
  /** How many rows had a `_ref` of another site or model, if any did. They were read as if they had none. */
  foreignRefs?: number;
  /** For a dry run: the first records that it updates. */
  changes?: RecordChange[];
}

export interface ImportHooks {
  /** From 0 to 1. It may throw, to stop the import. */
  onProgress?(fraction: number): void | Promise<void>;
  /** Runs in the import's transaction, for writes that must commit together with the records. */
  beforeCommit?(db: Db, imported: Imported): Promise<unknown>;
}

async function writeRows(writer: Writer, table: Table, { onProgress }: ImportHooks): Promise<Tally> {
  try {
    let done = 0;
    for await (const batch of readAhead(table.batches(BATCH_ROWS))) {
      await writer.write(batch);
      if (writer.hasSeenEnough) break;
      await onProgress?.((done += batch.length) / table.size);
    }
    return await writer.finish();
  } finally {
    writer.close();
  }
}

async function writeTable(
  before: Context,
  table: Table,
  options: ImportOptions,
  locale: Locale,
  hooks: ImportHooks,
): Promise<Imported> {
  const { context, model, change, columns, problems, reader, fileLocale } = planImport(
    before,
    table,
    options,
    locale,
  );
  const refColumn = columns.find(({ key }) => key === REF);
  if (!refColumn && !options.match?.length) requireCreate(context, model);
  refuseIfAny(422, problems);
  await beginLongWork(context.db, { kind: "import", model: model.id });
  if (change) await commitChange(before, change);
  const matched = columns.filter(({ key = "" }) => key !== REF && options.match?.includes(key));
  // As with `match` in a save, two concurrent imports must not both create a record that neither found.
  if (matched.length > 0) await takeAdvisoryLock(context, rootId(model));
  const matcher = new Matcher(context, model, matched, refColumn);
  const edits = new Edits(context, model, columns, table.sheet.format, fileLocale);
  const changeList = options.dryRun ? new ChangeList(context, model, locale) : undefined;
  const batches = Math.ceil(Math.max(table.size / BATCH_ROWS, table.characters / BATCH_BYTES));
  const writer = asOneWrite(beginOperation(context, "import"));
  const tally = await postponingLocks(writer, { model, batches }, (writing) =>
    writeRows(new Writer(writing, model, columns, { reader, matcher, edits, changeList }), table, hooks),
  );
  await runAutomations(writer, { isDryRun: options.dryRun });
  return {
    ...tally,
    ...setOffBy(writer),
    model: model.key,
    sheet: table.sheet.name,
    unreadSheets: unreadSheets(table.sheet),
    skipped: columns.flatMap(({ name, heading, skipped }) =>
      skipped ? { column: name, heading, reason: skipped } : [],
    ),
    ignoredRows: table.ignoredRows,
    ...(matcher.foreignRefs > 0 && { foreignRefs: matcher.foreignRefs }),
    ...(changeList && { changes: await changeList.read() }),
  };
}

/** Imports a file that is on this machine's disk, all or nothing. It is read twice, and never held whole. */
export async function importFile(
  asker: Actor,
  file: string,
  options: ImportOptions,
  locale: Locale,
  hooks: ImportHooks = {},
): Promise<Imported> {
  requireWriter(asker);
  const actor = withAutomations(asker, options.automations);
  return withSurveyed(await reading(actor), file, options, (table) =>
    runWrite(actor, options.model, () =>
      transaction(async (db) => {
        // Nobody can save to a new model yet, so only other changes of definitions are kept out.
        const catalog = await (options.isNew ? holdForChange(db, []) : holdModels(db, [options.model]));
        if (options.dryRun) await db.$executeRaw`SAVEPOINT dry_run`;
        const imported = await writeTable({ db, actor, catalog }, table, options, locale, hooks);
        if (options.dryRun) await db.$executeRaw`ROLLBACK TO dry_run`;
        await hooks.beforeCommit?.(db, imported);
        return imported;
      }),
    ),
  );
}
