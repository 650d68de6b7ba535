"use client";

import { Toast } from "@base-ui/react/toast";
import { CircleAlert, CircleCheck, Hourglass, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect } from "react";
import { Button, IconButton } from "./button";
import { type QueuedToast, TOAST_REGION_STYLE, toastQueue } from "./toast-queue";

const manager = Toast.createToastManager();

const ICONS: Record<QueuedToast["type"], ReactNode> = {
  success: <CircleCheck className="text-success" />,
  error: <CircleAlert className="text-danger" />,
  waiting: <Hourglass className="text-muted" />,
};

function show({ action, until, ...toast }: QueuedToast): void {
  if (until?.aborted) return;
  until?.addEventListener("abort", () => manager.close(toast.title));
  manager.add({
    ...toast,
    id: toast.title,
    actionProps: action && {
      children: action.label,
      onClick({ detail }) {
        if (detail > 1) return;
        manager.close(toast.title);
        action.run();
      },
    },
  });
}

function Toasts(): ReactNode {
  const t = useTranslations("common");
  return Toast.useToastManager().toasts.map((shown) => (
    <Toast.Root
      key={shown.id}
      toast={shown}
      className="floating flex items-center gap-2 py-1 ps-3 pe-1 data-limited:hidden"
    >
      {ICONS[shown.type as QueuedToast["type"]]}
      <Toast.Title render={<p />} className="min-w-0 py-1.5 wrap-anywhere" />
      <Toast.Action render={<Button variant="ghost" className="text-accent!" />} />
      <Toast.Close render={<IconButton icon={X} label={t("close")} />} />
    </Toast.Root>
  ));
}

export default function ToastList(): ReactNode {
  const t = useTranslations("common");
  // The provider is a child, so it is listening to the manager by the time this effect runs.
  useEffect(() => {
    const showQueued = (): void => toastQueue.takeAll().forEach(show);
    showQueued();
    return toastQueue.subscribe(showQueued);
  }, []);
  return (
    <Toast.Provider toastManager={manager} limit={2}>
      <Toast.Viewport aria-label={t("notifications")} className={TOAST_REGION_STYLE}>
        <Toasts />
      </Toast.Viewport>
    </Toast.Provider>
  );
}
