import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useRef, useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData, Values } from "@/lib/records/record";
import { recordKey, recordPath } from "../../../addresses";
import { useApi } from "../../../api";
import { mayChange } from "../../../bulk/offered";
import { isConflict } from "../../../form/conflicts/collisions";
import { takesInput } from "../../../form/state/allowed";
import { refusalToast } from "../../../refusal-toast";
import { errorToast, toast } from "../../../ui/toast";
import { useList } from "../../controller/list-context";

/** What a write that moves a record has come to. */
export interface Moved {
  /** The record's version after it, if it is known. */
  version?: number;
  message: string;
  undo?(): Promise<void>;
}

interface Move {
  /** With its new values. */
  record: RecordData;
  /** What `writes` became when it was saved. Absent while it is on its way. */
  savedAt?: number;
}

export interface Moves {
  /** Counts the writes, refused ones too, after each of which the records are read again. */
  writes: number;
  /** Whether grants and locks seem to let these fields of a record change. The server checks it all again. */
  canMove(record: RecordData, ...fields: FieldView[]): boolean;
  /**
   * Saves values, given as a record holds them, and answers whether that worked. They show at once. A toast offers Undo,
   * or gives the reason for a refusal.
   */
  move(record: RecordData, values: Values, message?: string): Promise<boolean>;
  /** The same for another kind of write, which gets the version to send. It throws a refusal. */
  moveBy(record: RecordData, values: Values, write: (version: number) => Promise<Moved>): Promise<void>;
  /** The moved records that a read made after so many `writes` does not know of. */
  since(writes: number): RecordData[];
  /** For a write that was made in some other way. */
  noteWrite(): void;
}

/** Saves what is dragged. A layout calls it once, and gives it to each of its subsets. */
export function useMoves(): Moves {
  const t = useTranslations("form");
  const api = useApi();
  const router = useRouter();
  const { model, asOf, panel } = useList();
  const [{ writes, moves }, setState] = useState({ writes: 0, moves: new Map<string, Move>() });
  // A record may be dragged again before its last move has been answered, or has been read back.
  const versions = useRef(new Map<string, Promise<{ seen: number[]; latest: number }>>());

  const change = (step: number, edit?: (moves: Map<string, Move>, writes: number) => unknown): void =>
    setState((old) => {
      const state = { writes: old.writes + step, moves: new Map(old.moves) };
      edit?.(state.moves, state.writes);
      return state;
    });
  const refresh = (): void => void (panel.openId && router.refresh());

  const moveBy: Moves["moveBy"] = async (record, values, write) => {
    const key = recordKey(record);
    const move: Move = { record: { ...record, values: { ...record.values, ...values } } };
    change(0, (all) => {
      // So that the latest move comes last.
      all.delete(key);
      all.set(key, move);
    });
    const before = Promise.resolve(versions.current.get(key)).then((own) =>
      own && [...own.seen, own.latest].includes(record.version) ? own : { seen: [], latest: record.version },
    );
    const writing = before.then(({ latest }) => write(latest));
    versions.current.set(
      key,
      Promise.all([before, writing]).then(
        ([{ seen, latest }, { version }]) => ({ seen: [...seen, latest], latest: version ?? latest }),
        () => before,
      ),
    );
    try {
      const { message, undo } = await writing;
      change(1, (all, savedAt) => all.get(key) === move && all.set(key, { ...move, savedAt }));
      const takeBack = async (): Promise<void> => {
        await undo?.().catch(refusalToast);
        change(1);
        router.refresh();
      };
      toast(message, undo && { label: t("undo"), run: takeBack });
      refresh();
    } catch (error) {
      change(1, (all) => all.get(key) === move && all.delete(key));
      throw error;
    }
  };

  const undoSave = async (saved: RecordData): Promise<void> => {
    try {
      await api("POST", `${recordPath(saved)}/undo`, { version: saved.version });
      toast(t("reverted"));
    } catch (error) {
      if (!isConflict(error)) throw error;
      errorToast(t("undoOvertaken", { title: saved.title }));
    }
  };

  return {
    ...{ writes, moveBy },
    noteWrite: () => change(1),
    canMove: (record, ...fields) =>
      asOf === undefined &&
      mayChange(model, record, "update") &&
      fields.every((field) => takesInput(field, record) && !record.access?.hidden.includes(field.key)),
    move: (record, values, message) =>
      moveBy(record, values, async (version) => {
        const saved = await api<RecordData>("PATCH", recordPath(record), { version, values });
        return {
          version: saved.version,
          message: message ?? t("saved", { title: saved.title ?? record.title }),
          undo: saved.version === version ? undefined : () => undoSave(saved),
        };
      }).then(
        () => true,
        (error) => (refusalToast(error), false),
      ),
    since: (read) =>
      [...moves.values()].flatMap(({ record, savedAt = Infinity }) => (savedAt > read ? record : [])),
  };
}

/** Records as they will be after some moves. One that has moved in comes first, and one that has moved out is gone. */
export function withMoved(
  records: RecordData[],
  moved: RecordData[],
  holds: (record: RecordData) => boolean = (record) => records.some(({ id }) => id === record.id),
): RecordData[] {
  if (moved.length === 0) return records;
  const byId = new Map(moved.map((record) => [record.id, record]));
  const staying = records.flatMap((record) => {
    const changed = byId.get(record.id);
    return !changed ? record : holds(changed) ? changed : [];
  });
  return [
    ...moved.filter((record) => holds(record) && !records.some(({ id }) => id === record.id)),
    ...staying,
  ];
}
