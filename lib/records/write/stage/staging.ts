import type { Permit } from "../../../access/permit";
import type { WrittenAmount } from "../../../fields/written/numbers";
import type { Field, Model } from "../../../models/definitions";
import type { Relation } from "../../../models/relations";
import type { Context } from "../../../query/context";
import type { ColumnText } from "../../../store/store";
import type { RecordInput } from "../../record";
import type { PendingRecord } from "../pending";

/** A change that may begin as a copy of another record or of one in the trash, whose values it takes even where they are read-only. */
export type StagedInput = RecordInput & {
  /** The own texts of the adopted row that the values come from. */
  texts?: Map<Field, ColumnText>;
  /** Numbers for a new record's sequences, in place of the next ones. The caller checks that they are free. */
  numbers?: Map<Field, unknown>;
  /** Those of the values that were written with a currency, which must be the record's. */
  amounts?: Map<Field, WrittenAmount>;
  copy?: {
    id: string;
    values: [Field, unknown][];
    isRestored?: boolean;
    isCascaded?: boolean;
    permit?: Permit;
  };
};

export interface Found {
  subtype: number;
  permit?: Permit;
}

export interface StoredLink {
  id: string;
  target: string;
}

export interface Parent {
  record: PendingRecord;
  relation: Relation;
  /** Its stored rows, once they have been looked for. */
  found?: Map<string, Found>;
}

/** The part of `Changeset` that its helpers call back into. `Changeset` documents each member. */
export interface Staging {
  readonly context: Context;
  readonly purpose: "save" | "preview";
  readonly records: PendingRecord[];
  readonly removals: { model: Model; ids: string[] }[];
  readonly parents: Set<PendingRecord>;
  readonly knownLinks: Map<Field, Map<string, StoredLink[]>>;
  stage(
    model: Model,
    inputs: StagedInput[],
    placeOf: (index: number) => PendingRecord["place"],
    parent?: Parent,
  ): Promise<PendingRecord[]>;
  find(model: Model, inputs: RecordInput[], parent: Parent | undefined): Promise<Map<string, Found>>;
  idOf(record: PendingRecord): Promise<string>;
  newIds(model: Model, count: number): Promise<string[]>;
}
