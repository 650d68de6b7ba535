/** Called with the progress of a stage of long work, from 0 to 1. */
export type Progress = (stage: string, fraction: number) => void;

export interface Watched {
  progress?: Progress;
  signal?: AbortSignal;
}
