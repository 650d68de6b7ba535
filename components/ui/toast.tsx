"use client";

import { useTranslations } from "next-intl";
import { lazy, type ReactNode, Suspense, useSyncExternalStore } from "react";
import { retryImport } from "./retry-import";
import { queueToast, type ToastAction, toastQueue, TOAST_REGION_STYLE } from "./toast-queue";

export type { ToastAction };

const ToastList = lazy(() => retryImport(() => import("./toast-list")));

/** One that offers an action stays long enough to reach it. It takes the place of one with the same words. */
export function toast(title: string, action?: ToastAction): void {
  queueToast({ title, type: "success", timeout: action ? 8_000 : 4_000, action });
}

/** Says what something is waiting for, until the signal says that the wait is over. */
export function waitToast(title: string, until: AbortSignal): void {
  queueToast({ title, type: "waiting", timeout: 0, until });
}

export function errorToast(title: string): void {
  queueToast({ title, type: "error", timeout: 10_000 });
}

/** Most pages never show a toast, so the library that draws them is loaded for the first one. */
export function Toaster(): ReactNode {
  const t = useTranslations("common");
  const latest = useSyncExternalStore(toastQueue.subscribe, toastQueue.latest, () => undefined);
  // The library cannot load without a connection, and that is just when an error must show.
  const fallback = (
    <div role="region" aria-label={t("notifications")} aria-live="polite" className={TOAST_REGION_STYLE}>
      {latest?.type === "error" && <p className="floating px-3 py-2.5 wrap-anywhere">{latest.title}</p>}
    </div>
  );
  return <Suspense fallback={fallback}>{latest ? <ToastList /> : fallback}</Suspense>;
}
