/** Holds toasts until `ToastList`, which loads on demand, takes them. */

export interface ToastAction {
  label: string;
  run(): void;
}

export interface QueuedToast {
  title: string;
  type: "success" | "error" | "waiting";
  timeout: number;
  action?: ToastAction;
  /** Closes it. */
  until?: AbortSignal;
}

export const TOAST_REGION_STYLE =
  "fixed inset-x-4 bottom-14 z-60 mx-auto flex w-fit max-w-md flex-col items-center gap-2";

const waiting: QueuedToast[] = [];
const listeners = new Set<() => void>();
let latest: QueuedToast | undefined;

export function queueToast(toast: QueuedToast): void {
  waiting.push(toast);
  latest = toast;
  for (const listener of listeners) listener();
}

export const toastQueue = {
  latest: (): QueuedToast | undefined => latest,
  takeAll: (): QueuedToast[] => waiting.splice(0),
  subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  },
};
