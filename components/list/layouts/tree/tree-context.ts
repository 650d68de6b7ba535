import { createContext, use } from "react";
import type { Reference } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import type { Moves } from "../shared/use-moves";

/** A record where it stands in the tree. */
export interface TreeNode {
  record: RecordData;
  /** The ids of the records above it on the screen, from the top. */
  path: string[];
}

/** What all the rows of a tree share. */
export interface Tree {
  field: FieldView;
  moves: Moves;
  /** The records are matches side by side, and none can be opened. */
  isFlat: boolean;
  isOpen(id: string): boolean;
  setOpen(id: string, isOpen: boolean): void;
  /** The record that is being dragged, or that has been picked up to be put down elsewhere. */
  carried?: RecordData;
  carry(record: RecordData | undefined): void;
  /** Puts the carried record below another, or at the top. */
  drop(parent: RecordData | null): void;
}

export const TreeContext = createContext<Tree | undefined>(undefined);

export function useTree(): Tree {
  const tree = use(TreeContext);
  if (!tree) throw new Error("useTree needs a TreeLayout around it");
  return tree;
}

export function parentOf({ values }: RecordData, field: FieldView): Reference | null {
  return (valueOf(values, field.key) ?? null) as Reference | null;
}

/** As far as the screen can tell. The server refuses the loops that it cannot see. */
export function canHold({ record, path }: TreeNode, carried: RecordData): boolean {
  return record.id !== carried.id && !path.includes(carried.id);
}
