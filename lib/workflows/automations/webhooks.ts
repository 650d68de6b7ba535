import { operator } from "../../access/actor";
import { batchesOf } from "../../batches";
import { type Sql, sql } from "../../db/sql";
import { addToOutbox, type NewDelivery } from "../../events/outbox";
import { sameJson, stringifyJson } from "../../json";
import { isStored, type Model, rootId } from "../../models/definitions";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { selectFew } from "../../query/sample";
import { Select, withItsDeletion } from "../../query/select";
import type { Subject } from "../../records/automator";
import type { WriteContext } from "../../records/context";
import { authorsAmong } from "../../records/read/authors";
import { projectValues } from "../../records/read/project";
import { recordSizes } from "../../records/read/sizes";
import type { Values } from "../../records/record";
import { store } from "../../store";
import { deletedVersions, versionsBefore } from "./past";
import type { SubscriberContext } from "../../events/subscriber";

/** Webhooks wait in a table until the operation's last write, so that a body shows the record as it is committed. */

const BATCH = 500;

/** A webhook step, or an `afterCommit` hook. */
export interface Destination {
  kind?: "hook";
  endpoint: string;
}

interface Snapshot {
  id: string;
  model: Model;
  version: number;
  title: string;
  values: Values;
  createdAt: string | null;
  isDraft: boolean;
}

interface Waiting {
  id: string;
  place: bigint;
  trigger: string | null;
}

async function readSnapshots(select: Select, isWanted: Sql, keys?: string[]): Promise<Map<string, Snapshot>> {
  const { context, model, source } = select;
  const projection = new Projection(context.catalog, select);
  const readValues = projectValues(context, projection, select, { keys });
  const readLink = projection.link(model);
  const readVersion = projection.text(select.version);
  const readCreation = projection.text(
    sql`fieldhouse.datetime_text(${store.stamp("_created_at", source.alias)})`,
  );
  const isDraft = projection.isTrue(store.stamp("_draft", source.alias));
  const rows = await context.db.$queryRaw<
    Row[]
  >`SELECT ${projection.columns} FROM ${select.from} WHERE ${isWanted}`;
  return new Map(
    rows.map((row) => {
      const { id, model: key, title } = readLink(row);
      const own = context.catalog.model(key);
      const { values } = readValues(row, own, undefined);
      return [
        id,
        {
          id,
          model: own,
          title,
          values,
          version: Number(readVersion(row)),
          createdAt: readCreation(row),
          isDraft: isDraft(row),
        },
      ];
    }),
  );
}

/** A user's old versions lack what the account holds. */
const comparedKeys = ({ fields }: Pick<Model, "fields">): string[] =>
  fields.filter((field) => isStored(field) && !field.accountColumn).map(({ key }) => key);

function changesBetween(old: Snapshot | undefined, { model, values }: Snapshot): object {
  const [before, after] = [old?.values ?? {}, values].map((some) => new Map(Object.entries(some)));
  return Object.fromEntries(
    comparedKeys(model)
      .map((key) => [key, { old: before?.get(key) ?? null, new: after?.get(key) ?? null }] as const)
      .filter(([, change]) => !sameJson(change.old, change.new)),
  );
}

/** An action and a `match` tell what became of the record. */
function eventOf(trigger: string | null, record: { isDeleted: boolean; isNew: boolean }): string {
  if (record.isDeleted) return "delete";
  if (trigger === "at" || trigger === "every") return "schedule";
  return trigger === "create" || (trigger !== "update" && record.isNew) ? "create" : "update";
}

async function deliveriesFor(
  writer: WriteContext,
  { kind, endpoint }: Destination,
  root: Model,
  waiting: Waiting[],
): Promise<NewDelivery[]> {
  const { db, catalog, operation, userId } = writer;
  // A body is the same whoever wrote.
  const context: Context = { db, catalog, actor: operator };
  const idsOf = (some: Waiting[]): string[] => some.map(({ id }) => id);
  const select = selectFew(context, root, idsOf(waiting));
  const current = await readSnapshots(select, select.hasId(idsOf(waiting)));
  const readPast = async (ids: string[], relation: Sql, keys?: string[]): Promise<Map<string, Snapshot>> => {
    if (ids.length === 0) return new Map();
    const past = new Select(context, root, relation);
    return readSnapshots(past.under(withItsDeletion(context, past.source)), sql`true`, keys);
  };
  const gone = idsOf(waiting.filter(({ id }) => !current.has(id)));
  const edited = idsOf(waiting.filter(({ id, trigger }) => current.has(id) && trigger !== "create"));
  const deleted = await readPast(gone, deletedVersions(context, root, gone));
  const keys = comparedKeys({ fields: catalog.familyFields(root) });
  const olds = await readPast(edited, versionsBefore(writer, root, edited), keys);
  const [timestamp, by] = [await operation.timestamp(db), (await authorsAmong(context, [userId]))(userId)];

  return waiting.flatMap(({ id, trigger }) => {
    const record = current.get(id) ?? deleted.get(id);
    if (!record || (kind === "hook" && record.isDraft)) return [];
    const { model, version, title, values } = record;
    const event = eventOf(trigger, { isDeleted: deleted.has(id), isNew: record.createdAt === timestamp });
    const changes =
      event === "delete" ? {} : changesBetween(event === "create" ? undefined : olds.get(id), record);
    const data = { id, model: model.key, version, title, values, changes, by };
    const type = `${model.key}.${event}`;
    const payload = stringifyJson({ type, timestamp, data });
    return { kind: kind ?? "webhook", endpoint, model: rootId(root), record: id, subject: type, payload };
  });
}

/** The webhooks of one operation. A step sends one for each record, however often it runs. */
export class PendingWebhooks {
  /** A row names its step by the place that it has here. */
  private readonly senders: { step: Destination; model: Model }[] = [];

  /** Gives the number that were not waiting yet. */
  add(
    { db, operation }: SubscriberContext,
    step: Destination,
    model: Model,
    records: Subject[],
  ): Promise<number> {
    if (!this.senders.some((sender) => sender.step === step)) this.senders.push({ step, model });
    const sender = this.senders.findIndex((other) => other.step === step);
    return db.$executeRaw`
      INSERT INTO fieldhouse.pending_webhook (operation, sender, record, trigger)
      SELECT ${operation.origin.id}::uuid, ${sender}::int, record, nullif(trigger, '') FROM unnest(
        ${records.map(({ id }) => id)}::text[], ${records.map(({ trigger }) => trigger ?? "")}::text[]
      ) given (record, trigger) ON CONFLICT DO NOTHING`;
  }

  /** Moves them to the outbox. */
  async send(context: WriteContext): Promise<void> {
    const { db, catalog, operation } = context;
    for (const [sender, { step, model }] of this.senders.entries()) {
      const root = catalog.rootOf(model);
      for (let after: bigint | undefined = BigInt(0); after !== undefined;) {
        const waiting: Waiting[] = await db.$queryRaw`
          SELECT record AS id, place, trigger FROM fieldhouse.pending_webhook
          WHERE operation = ${operation.origin.id}::uuid AND sender = ${sender}::int AND place > ${after}::bigint
          ORDER BY place LIMIT ${BATCH}::int`;
        const sizeOf = await recordSizes(
          context,
          root,
          waiting.map(({ id }) => id),
        );
        for (const batch of batchesOf(waiting, ({ id }) => sizeOf(id))) {
          await addToOutbox(db, await deliveriesFor(context, step, root, batch));
        }
        after = waiting[BATCH - 1]?.place;
      }
    }
  }

  async clear({ db, operation }: WriteContext): Promise<void> {
    if (this.senders.splice(0).length === 0) return;
    await db.$executeRaw`DELETE FROM fieldhouse.pending_webhook WHERE operation = ${operation.origin.id}::uuid`;
  }
}
