import { useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useApi } from "../../api";
import { toDraft } from "../../fields/drafts";
import { collidedKeys, type Collision, collisionsIn, inputsBehind, type RowCollision } from "./collisions";
import {
  draftName,
  type Moves,
  movedTo,
  type Part,
  type Request,
  type Row,
  SHAPE,
  stateOf,
} from "../state/parts";
import type { Parts } from "../state/use-parts";
import type { TypingState } from "../state/use-typing";

export interface Question {
  collisions: Collision[];
  rows: RowCollision[];
  /** Takes the names of the conflicts in which the other editor's change wins. Pass nothing to keep editing. */
  answer(yielded?: string[]): void;
}

export interface Collisions {
  question?: Question;
  /**
   * Asks which changes to keep. Undefined if the problems are not conflicts that it can show, and empty if cancelled.
   */
  settle(problems: WordedProblem[], request: Request): Promise<Moves | undefined>;
}

/** A part moves to the other editor's version only once its collisions are decided, so nothing is overwritten unseen. */
export function useCollisions(parts: Parts, { form, now, setEdited }: TypingState): Collisions {
  const api = useApi();
  const [question, setQuestion] = useState<Question>();

  const fetchStored = async ({ record }: Part): Promise<RecordData | undefined> =>
    record && api<RecordData>("GET", `${recordPath(record)}?${SHAPE}`).catch(() => undefined);

  const rowCollisions = async (problems: WordedProblem[], request: Request): Promise<RowCollision[]> => {
    const found = problems.map(async ({ code, path, records = [] }): Promise<RowCollision | undefined> => {
      const row = request.removals.get(path) ?? (request.places.get(`${path}.`) as Row | undefined);
      if (row && code === "row_removed") return { name: row.name, row, isInTrash: records.length > 0 };
      const stored = row && code === "removed_row_edited" && (await fetchStored(row));
      return stored ? { name: row.name, row, stored } : undefined;
    });
    return (await Promise.all(found)).flatMap((collision) => collision ?? []);
  };

  const forget = (names: string[]): void =>
    setEdited([...now().edited].filter((name) => !names.includes(name)));

  /** What becomes of a row. One that cannot be restored comes back as a new row with the same values. */
  const decide = async (
    { row, stored, isInTrash }: RowCollision,
    isYielded: boolean,
  ): Promise<Partial<Row> | null> => {
    const inputs = row.inputs
      .filter((field) => stateOf(row, field).visible)
      .map((field) => draftName(row, field));
    if (isYielded) forget(inputs);
    if (stored) return { ...movedTo(row, stored), isRemoved: !isYielded };
    if (isYielded || !row.record) return null;
    const isRestored =
      isInTrash && (await api("POST", `${recordPath(row.record)}/restore`).catch(() => false));
    if (isRestored) return {};
    setEdited([...now().edited, ...inputs]);
    return { record: undefined };
  };

  return {
    question,
    async settle(problems, request) {
      const moves: Moves = new Map();
      const collisions: Collision[] = [];
      for (const [prefix, part] of request.places) {
        const named = collidedKeys(problems, prefix);
        if (!part.record || named.size === 0) continue;
        const stored = await fetchStored(part);
        if (stored?.model !== part.record.model) return undefined;
        moves.set(part.name, movedTo(part, stored));
        collisions.push(...collisionsIn(part, stored, named, now()));
      }
      const rows = await rowCollisions(problems, request);
      if (collisions.length + rows.length === 0) {
        // Another program has changed only other columns, so the save can start from its version.
        const hasNewer = [...request.places.values()].some(
          ({ name, record }) => moves.has(name) && moves.get(name)?.record?.version !== record?.version,
        );
        if (!hasNewer) return undefined;
        parts.move(moves);
        return moves;
      }
      const yielded = await new Promise<string[] | undefined>((answer) =>
        setQuestion({ collisions, rows, answer }),
      );
      setQuestion(undefined);
      if (!yielded) return new Map();

      const given = collisions.filter(({ name }) => yielded.includes(name));
      forget(given.flatMap(inputsBehind));
      // In a field with a default, their value counts as typed. Otherwise the save would recompute the default.
      const pinned = given.filter(({ part, field }) => field.derived && part.inputs.includes(field));
      for (const { name, field, theirs } of pinned) form.setValue(name, toDraft(field, theirs, now().locale));
      setEdited([...now().edited, ...pinned.map(({ name }) => name)]);
      for (const one of rows) moves.set(one.name, await decide(one, yielded.includes(one.name)));
      parts.move(moves);
      return moves;
    },
  };
}
