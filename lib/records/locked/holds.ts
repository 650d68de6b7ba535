import { sql } from "../../db/sql";
import { Formulas } from "../../formula/formulas";
import { type Field, type Model, type ModelLock, writtenFields } from "../../models/definitions";
import { canBeLocked, excepts, locksIn, type Owning, tiesOf } from "../../models/record-locks";
import { siteWideId } from "../../models/tables";
import { type Context, unrestricted } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { selectFew } from "../../query/sample";
import { store } from "../../store";

/** Finds which locks hold some records: their own, and those of their owners at any depth. */

/** A lock that a record meets. */
export interface Hold {
  /** That record, with its own subtype. */
  holder: { id: string; model: Model };
  /** The model that declares the lock. */
  declaredBy: Model;
  lock: ModelLock;
  /** Whether the record that was asked about is the holder, rather than a part of it. */
  isOwn: boolean;
}

interface Judged {
  holds: Hold[];
  ownings: Owning[];
}

interface Options {
  /** Runs before some owners are read. */
  prepare?(model: Model, ids: string[]): Promise<unknown>;
  /** The site-wide ids of records whose own locks do not count. */
  waived?: ReadonlySet<string>;
}

/** Whether a hold lets a field of its record change. A computed field stands for those that it writes. */
export function leavesFree({ holder: { model }, lock, isOwn }: Hold, field: Field): boolean {
  const isNamed = ({ id }: Field): boolean => excepts(lock, { field: id });
  const isFree = (stored: Field): boolean =>
    isNamed(stored) || model.fields.some((other) => other.writes?.[stored.id] && isNamed(other));
  const written = writtenFields(model, field);
  return isOwn && (isFree(field) || (written.length > 0 && written.every(isFree)));
}

/** Each record is read once, so its answer stays what it was before any later write. */
export class Holds {
  /** The site-wide ids of the loaded records that could meet a lock of their own, and do not. */
  readonly unlocked: string[] = [];
  private readonly judged = new Map<string, Judged>();

  constructor(
    private readonly context: Context,
    private readonly options: Options = {},
  ) {}

  /** Reads some records, and then their owners, in one query for each model and level. */
  async load(model: Model, ids: string[]): Promise<void> {
    const read = await this.read(model, this.unread(model, ids));
    await this.loadOwners(read.flatMap(({ ownings }) => ownings));
  }

  async loadOwners(first: Owning[]): Promise<void> {
    const { catalog } = this.context;
    for (let level = first; level.length > 0;) {
      const wanted = new Map<Model, Set<string>>();
      for (const [{ reference }, id] of level) {
        for (const root of catalog.targetsOf(reference).map((target) => catalog.rootOf(target))) {
          wanted.set(root, (wanted.get(root) ?? new Set<string>()).add(id));
        }
      }
      const read: Judged[][] = [];
      for (const [root, all] of wanted) {
        const ids = this.unread(root, [...all]);
        if (ids.length > 0) await this.options.prepare?.(root, ids);
        read.push(await this.read(root, ids));
      }
      level = read.flat().flatMap(({ ownings }) => ownings);
    }
  }

  /** The holds on a record that has been loaded, its own first. */
  on(model: Model, id: string): Hold[] {
    const { holds = [], ownings = [] } = this.judged.get(siteWideId(model, id)) ?? {};
    return [...holds, ...this.through(ownings)];
  }

  /** The holds on whatever has these owners. */
  through(ownings: Owning[]): Hold[] {
    const [waiting, passed, found] = [[...ownings], new Set<Judged>(), [] as Hold[]];
    for (const [{ reference, names }, id] of waiting) {
      const owner = this.judged.get(siteWideId(this.context.catalog.targetsOf(reference)[0], id));
      if (!owner) continue;
      const binding = owner.holds.filter(({ lock }) => !names.some((name) => excepts(lock, name)));
      found.push(...binding.map((hold) => ({ ...hold, isOwn: false })));
      if (!passed.has(owner)) waiting.push(...owner.ownings);
      passed.add(owner);
    }
    return found;
  }

  owningsOf(model: Model, id: string): Owning[] {
    return this.judged.get(siteWideId(model, id))?.ownings ?? [];
  }

  private unread(model: Model, ids: string[]): string[] {
    if (!canBeLocked(this.context.catalog, model)) return [];
    return ids.filter((id) => store.isId(model, id) && !this.judged.has(siteWideId(model, id)));
  }

  private async read(model: Model, ids: string[]): Promise<Judged[]> {
    if (ids.length === 0) return [];
    const { catalog, db } = this.context;
    const root = catalog.rootOf(model);
    const select = selectFew(unrestricted(this.context), root, ids);
    const { alias } = select.source;
    const projection = new Projection(catalog, select);
    const [readId, readSubtype] = [
      projection.text(select.id),
      projection.text(store.stamp("_subtype", alias)),
    ];
    const locks = locksIn(catalog, root).map(({ model: declaredBy, lock }) => {
      const when = select.condition(Formulas.of(catalog).lock(declaredBy));
      // A draft that was locked could be neither finished nor deleted.
      const isBound = sql`${store.belongs(declaredBy, alias)} AND ${select.isFinished}`;
      return { declaredBy, lock, isMet: projection.isTrue(sql`CASE WHEN ${isBound} THEN ${when} END`) };
    });
    const ties = tiesOf(catalog, root).map((tie) => ({
      tie,
      readOwner: projection.text(select.column(tie.reference)),
    }));
    const rows = await db.$queryRaw<Row[]>`
      SELECT ${projection.columns} FROM ${select.from} WHERE ${select.hasId(ids)}`;
    return rows.map((row) => {
      const holder = { id: String(readId(row)), model: catalog.modelById(Number(readSubtype(row))) };
      const key = siteWideId(root, holder.id);
      const met = this.options.waived?.has(key) ? [] : locks.filter(({ isMet }) => isMet(row));
      if (locks.length > 0 && met.length === 0) this.unlocked.push(key);
      const judged = {
        holds: met.map(({ declaredBy, lock }) => ({ holder, declaredBy, lock, isOwn: true })),
        ownings: ties.flatMap(({ tie, readOwner }): Owning[] => {
          const owner = holder.model.fields.includes(tie.reference) ? readOwner(row) : null;
          return owner === null ? [] : [[tie, owner]];
        }),
      };
      this.judged.set(key, judged);
      return judged;
    });
  }
}
