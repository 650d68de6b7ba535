import type { Actor } from "../../access/actor";
import type { Locale } from "../../i18n/locale";
import { refusal, refuseIfAny } from "../../problems";
import { asSeen } from "../../query/context";
import { writeReceipt } from "../../records/bulk/receipt";
import { linksAmong } from "../../records/bulk/undo";
import { runAutomations, type WriteContext, writing } from "../../records/context";
import { permitted } from "../../records/grants/permits";
import { asOneWrite } from "../../records/locked/guard";
import { readStored } from "../../records/read/stored";
import type { ReadRow } from "../import/rows";
import { type Helpers, type Tally, Writer } from "../import/writer";
import { Edits } from "../round-trip/edits";
import { readCovered, readEdits } from "./covered";
import { type PastePlan, planPaste } from "./plan";
import type { PasteRequest } from "./request";
import type { PasteUndo } from "./undo";

export interface Pasted extends Tally {
  /** What takes it back. Null if nothing changed, or if the actor may not delete what it added. */
  undo: PasteUndo | null;
}

interface Written extends Tally {
  createdIds: string[];
  mayUndo: boolean;
}

/** Takes the rows through the import's writer. It needs the grants that typing them would, and none to import. */
export async function writeRows(
  writer: WriteContext,
  plan: PastePlan,
  { records = [] }: PasteRequest,
  locale: Locale,
): Promise<Written> {
  const { context, model, columns, reader } = plan;
  const covered = await readCovered(plan, records);
  const seen = new Map(records.map(({ id, version }) => [id, version]));
  const edits = new Edits(context, model, columns, "csv", locale);
  const createdIds: string[] = [];
  const matchOf = (row: ReadRow): [ReadRow, { id: string }][] => {
    const id = covered.get(row.number)?.id;
    return id === undefined ? [] : [[row, { id }]];
  };
  const helpers: Helpers = {
    isTyped: true,
    reader: { read: () => readEdits(plan, covered, locale), lookUp: reader.lookUp.bind(reader) },
    matcher: {
      mayUpdate: covered.size > 0,
      match: async (rows) => new Map(rows.flatMap(matchOf)),
      remember: (id, { number }) => void (covered.has(number) || createdIds.push(id)),
    },
    edits: {
      async isolate(matches, cells) {
        const targets = await edits.isolate(matches, cells);
        // The save then refuses to overwrite what someone else has changed since the list showed it.
        for (const target of targets.values()) {
          if (target.record?.version !== seen.get(target.id)) target.version = seen.get(target.id);
        }
        return targets;
      },
    },
  };
  const rows = new Writer(asOneWrite(writer), model, columns, helpers);
  try {
    await rows.write(plan.rows);
    const tally = await rows.finish();
    const deletable = await permitted(writer, model, createdIds, (permit) => permit.may("delete"));
    return { ...tally, createdIds, mayUndo: createdIds.every((id) => deletable.has(id)) };
  } finally {
    rows.close();
  }
}

async function undoOf(
  context: WriteContext,
  { model, columns }: PastePlan,
  { updated, createdIds: ids }: Written,
): Promise<PasteUndo> {
  const { db, catalog, operation } = context;
  const stored = await readStored(context, model, { where: (select) => select.hasId(ids), fields: [] });
  const keys = columns.flatMap(({ key, skipped }) => (key && !skipped ? key : []));
  const edits = writeReceipt({
    action: "update",
    operation: operation.id,
    moment: await operation.timestamp(db),
    definitions: catalog.version,
    links: linksAmong(catalog, model, keys).map(({ key }) => key),
  });
  return { created: stored.map(({ id, version }) => ({ id, version })), ...(updated > 0 && { edits }) };
}

/** Saves all the rows, or none. */
export function paste(
  actor: Actor,
  modelKey: string,
  request: PasteRequest,
  locale: Locale,
): Promise<Pasted> {
  return writing(
    actor,
    async (context) => {
      if (request.form) throw refusal(400, "bad_parameter", { name: "form" }, "form");
      const plan = planPaste(asSeen(context), modelKey, request, locale);
      refuseIfAny(422, plan.problems);
      const written = await writeRows(context, plan, request, locale);
      await runAutomations(context);
      const { created, updated, unchanged, mayUndo } = written;
      const undo = mayUndo && created + updated > 0 ? await undoOf(context, plan, written) : null;
      return { created, updated, unchanged, undo };
    },
    { model: modelKey, source: "bulk" },
  );
}
