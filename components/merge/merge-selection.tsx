"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import type { BulkDialogProps } from "../bulk/use-bulk-change";
import MergeDialog from "./merge-dialog";

/** Merges the rows that are ticked in a list. */
export default function MergeSelection({ model, targets, onDone, onClose }: BulkDialogProps): ReactNode {
  const router = useRouter();
  return (
    <MergeDialog
      model={model}
      records={targets.records ?? []}
      onMerged={onDone}
      onUndone={router.refresh}
      onClose={onClose}
    />
  );
}
