import { useMemo, useRef, useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type Preview, type RecordData, valueOf } from "@/lib/records/record";
import { takesInput } from "./allowed";
import type { FormStart } from "../form-start";
import {
  afterMoves,
  draftName,
  movedTo,
  type Moves,
  type Part,
  type Row,
  rowName,
  type StoredRows,
} from "./parts";

export interface Parts {
  main: Part;
  rows: Row[];
  /** The record, and the rows that can be typed in. */
  active: Part[];
  /** The keys of the relations that are edited as rows. */
  relations: string[];
  hasRowChanges: boolean;
  /** Keeps an input that has been typed in until the next save, even if its field turns read-only meanwhile. */
  keepInput(name: string): void;
  addRow(relation: string): Row;
  /** A stored row is only marked, so that it can be brought back until the form is saved. */
  toggleRow(row: Row): void;
  setPreviews(previews: Map<string, Preview>): void;
  /** Moves one part to a newer version of its record. */
  rebase(part: Part, record: RecordData): void;
  move(moves: Moves): void;
  /** Marks the rows as saved, so that none is sent twice. */
  settleRows(): void;
  /** Takes in the rows that are stored now, and keeps the unsaved changes to them. */
  loadRows(loaded: StoredRows, edited: ReadonlySet<string>): void;
  /** Replaces all the rows. */
  setRows(rows: Row[]): void;
}

type RowState = Omit<Row, "model" | "inputs">;

export const MAIN = "main";

export function useParts(model: ModelView, start: FormStart): Parts {
  const [own, setOwn] = useState({ record: start.record, preview: start as Preview });
  const [states, setStates] = useState(() =>
    Object.entries(start.inlines ?? {}).flatMap(([relation, { rows }]) =>
      rows.map((row): RowState => ({ name: rowName(relation, row.record), relation, ...row })),
    ),
  );
  const [kept, setKept] = useState<ReadonlySet<string>>(new Set());
  const added = useRef(0);
  const { inlines } = start;

  const parts = useMemo(() => {
    const hasInput = (part: Pick<Part, "name" | "record" | "preview">, field: FieldView): boolean =>
      kept.has(draftName(part, field)) ||
      (takesInput(field, part.record) && !valueOf(part.preview.fields, field.key)?.readOnly);
    const main: Part = {
      name: MAIN,
      model,
      inputs: model.fields.filter((field) => hasInput({ name: MAIN, ...own }, field)),
      ...own,
    };
    const rows = states.flatMap((state): Row[] => {
      const child = valueOf(inlines ?? {}, state.relation)?.model;
      const columns = model.relations.find(({ key }) => key === state.relation)?.inline;
      return child
        ? [
            {
              ...state,
              model: child,
              inputs: child.fields.filter((field) => hasInput(state, field) && columns?.includes(field.key)),
            },
          ]
        : [];
    });
    return { main, rows, active: [main, ...rows.filter(({ isRemoved, isStale }) => !isRemoved && !isStale)] };
  }, [model, own, states, inlines, kept]);

  const updateRows = (update: (state: RowState) => RowState | []): void =>
    setStates((all) => all.flatMap(update));
  const move = (moves: Moves): void => {
    setOwn((old) => ({ ...old, ...moves.get(MAIN) }));
    setStates((all) => afterMoves(all, moves));
  };
  return {
    ...parts,
    relations: Object.keys(inlines ?? {}),
    hasRowChanges: states.some(({ record, isRemoved, isStale }) => !isStale && (!record || isRemoved)),
    keepInput: (name) => setKept((names) => (names.has(name) ? names : new Set(names).add(name))),
    addRow(relation) {
      const state = { name: `new${(added.current += 1)}`, relation, preview: { values: {}, fields: {} } };
      setStates((all) => [...all, state]);
      const child = valueOf(inlines ?? {}, relation)?.model ?? model;
      return { ...state, model: child, inputs: child.fields.filter((field) => takesInput(field, undefined)) };
    },
    toggleRow: ({ name }) =>
      updateRows((state) =>
        state.name !== name ? state : state.record ? { ...state, isRemoved: !state.isRemoved } : [],
      ),
    setPreviews(previews) {
      setOwn((old) => ({ ...old, preview: previews.get(MAIN) ?? old.preview }));
      updateRows((state) => ({ ...state, preview: previews.get(state.name) ?? state.preview }));
    },
    rebase({ name }, record) {
      if (name === MAIN) setOwn((old) => movedTo(old, record));
      else updateRows((state) => (state.name === name ? { ...state, ...movedTo(state, record) } : state));
    },
    move,
    settleRows() {
      updateRows((state) => (state.isRemoved ? [] : { ...state, isStale: true }));
      setKept(new Set());
    },
    setRows: setStates,
    loadRows: (loaded, edited) =>
      setStates((all) => [
        ...loaded.flatMap(([relation, records]) =>
          records.map((record) => {
            const old = all.find((state) => state.relation === relation && state.record?.id === record.id);
            const preview = { values: record.values, fields: old?.preview.fields ?? {} };
            const isChanged =
              old && (old.isRemoved || [...edited].some((name) => name.startsWith(`${old.name}_`)));
            return isChanged && !old.isStale
              ? old
              : { name: rowName(relation, record), relation, record, preview };
          }),
        ),
        ...all.filter(({ record, isStale }) => !record && !isStale),
      ]),
  };
}
