import type { Job } from "../db/generated/client";
import type { Catalog } from "../models/catalog";

export interface ImportCounts {
  created: number;
  updated: number;
  unchanged: number;
}

/** What tells one import's job from the others. */
export interface ImportSummary {
  /** Null unless it was sent with its name. */
  file: string | null;
  /** Its key today. A new model does not exist until the import is stored. */
  model: string;
  /** The name that was given to a new model. */
  label?: string;
  dryRun: boolean;
  /** Once it is done. */
  counts?: ImportCounts;
  /** How many were found, once it is refused. */
  problems?: number;
}

export interface ImportPayload {
  options: { model: string; label?: string; dryRun?: boolean };
  fileName?: string;
  /** Outlives a change of the model's key. */
  modelId?: number;
}

export function summarizeImport(
  catalog: Catalog,
  { payload, state, result }: Pick<Job, "payload" | "state" | "result">,
): ImportSummary {
  const { options, fileName, modelId } = payload as unknown as ImportPayload;
  const { created, updated, unchanged, errors } = JSON.parse(result ?? "{}");
  return {
    file: fileName ?? null,
    model: catalog.findModel(modelId)?.key ?? options.model,
    label: options.label,
    dryRun: options.dryRun ?? false,
    counts: state === "done" ? { created, updated, unchanged } : undefined,
    problems: errors?.length,
  };
}
