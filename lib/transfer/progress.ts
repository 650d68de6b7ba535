/** Told how far a stage of some long work has got, from 0 to 1. */
export type Progress = (stage: string, fraction: number) => void;

export interface Watched {
  progress?: Progress;
  signal?: AbortSignal;
}
