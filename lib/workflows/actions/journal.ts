import type { Db } from "../../db/client";
import type { Change } from "../../events/change";
import type { Subscriber } from "../../events/subscriber";
import { fieldTypes } from "../../fields";
import { groupBy } from "../../group-by";
import type { Catalog } from "../../models/catalog";
import type { Model, ModelAction } from "../../models/definitions";
import type { WriteContext } from "../../records/context";
import { store } from "../../store";

/** Notes which versions an action wrote, so that history can name it and an undo can find them. It keeps no values. */

interface Entry {
  model: Model;
  id: string;
  version: number;
  /** `run` is for a record that the action was run on, whether or not it wrote to it. */
  kind: Change["action"] | "run";
}

/** A deleted row of an adopted table is gone, and a number that was taken back would leave a gap. */
function isFinal({ action, model, new: values }: Change): boolean {
  if (action === "delete") return !store.traits(model).hasTrash;
  return [...values].some(([{ type }, value]) => fieldTypes[type].autoFill === "counter" && value !== null);
}

export class Journal implements Subscriber {
  /** The models that the action has written to. */
  readonly models = new Set<Model>();
  /** Whether it has done something that cannot be taken back. */
  hasFinalChange = false;
  private batch = 0;

  constructor(
    private readonly context: WriteContext,
    /** Or an automation. */
    private readonly action: Pick<ModelAction, "id" | "key" | "label">,
  ) {}

  /** The records are in order between two batches, so an undo goes back one batch at a time. */
  async beginBatch(model: Model, ids: string[]): Promise<void> {
    this.batch += 1;
    await this.note(ids.map((id) => ({ model, id, version: 0, kind: "run" })));
  }

  async receive(_: unknown, { changes }: { changes: readonly Change[] }): Promise<void> {
    for (const { model } of changes) this.models.add(model);
    this.hasFinalChange ||= changes.some(isFinal);
    // In history, a deletion is a version of its own.
    await this.note(
      changes.map(({ model, id, version, action: kind }) => ({
        ...{ model, id, kind },
        version: version + Number(kind === "delete"),
      })),
    );
  }

  async close(): Promise<void> {
    const { db, catalog, operation, userId } = this.context;
    const { id, key, label } = this.action;
    if (this.models.size === 0) {
      return void (await db.actionChange.deleteMany({ where: { operation: operation.id } }));
    }
    const [name, at] = [JSON.stringify({ key, label }), await operation.timestamp(db)];
    const cause = operation.origin === operation ? null : operation.origin.id;
    await db.actionRun.create({
      data: { operation: operation.id, cause, action: id, name, definitions: catalog.version, userId, at },
      select: { action: true },
    });
  }

  private async note(entries: Entry[]): Promise<void> {
    const { db, operation } = this.context;
    await db.$executeRaw`
      INSERT INTO fieldhouse.action_change (operation, batch, model, record, version, kind)
      SELECT ${operation.id}::uuid, ${this.batch}::int, * FROM unnest(
        ${entries.map(({ model }) => model.id)}::int[], ${entries.map(({ id }) => id)}::text[],
        ${entries.map(({ version }) => String(version))}::text[]::bigint[], ${entries.map(({ kind }) => kind)}::text[]
      ) ON CONFLICT DO NOTHING`;
  }
}

/** What one batch did to one record. */
export interface Written {
  id: string;
  /** The first and the last version that it gave the record. */
  first: number;
  last: number;
  isCreated: boolean;
  isDeleted: boolean;
  /** No later batch wrote to it. */
  isLatest: boolean;
}

/** An operation's batches, last first, and the ids of the models that it wrote to. */
export async function outlineOf(db: Db, operation: string): Promise<{ batches: number[]; models: number[] }> {
  const [outline] = await db.$queryRaw<[{ batches: number[]; models: number[] }]>`
    SELECT array_agg(DISTINCT batch ORDER BY batch DESC) AS batches,
      array_agg(DISTINCT model) FILTER (WHERE kind <> 'run') AS models
    FROM fieldhouse.action_change WHERE operation = ${operation}::uuid`;
  return outline;
}

/** By each record's own subtype, in the order of the locks. */
export async function writtenIn(
  { db, catalog }: { db: Db; catalog: Catalog },
  operation: string,
  batch: number,
): Promise<Map<Model, Written[]>> {
  const rows = await db.$queryRaw<(Written & { model: number })[]>`
    SELECT model, record AS id, min(version)::float8 AS first, max(version)::float8 AS last,
      bool_or(kind = 'create') AS "isCreated", bool_or(kind = 'delete') AS "isDeleted",
      (SELECT count(*) = 0 FROM (
        SELECT FROM fieldhouse.action_change later
        WHERE (later.record, later.model, later.operation) = (own.record, own.model, ${operation}::uuid)
          AND later.version > max(own.version) LIMIT 1
      ) found) AS "isLatest"
    FROM fieldhouse.action_change own
    WHERE operation = ${operation}::uuid AND batch = ${batch}::int AND kind <> 'run'
    GROUP BY model, record ORDER BY model, length(record), record`;
  return groupBy(rows, ({ model }) => catalog.modelById(model));
}

/** The records that one batch was run on. */
export async function subjectsIn(db: Db, operation: string, batch: number): Promise<string[]> {
  const rows = await db.actionChange.findMany({
    where: { operation, batch, kind: "run" },
    select: { record: true },
  });
  return rows.map(({ record }) => record);
}
