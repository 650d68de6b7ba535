"use client";

import { Toast } from "@base-ui/react/toast";
import { CircleAlert, CircleCheck, X } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button, IconButton } from "./button";

const manager = Toast.createToastManager();

export interface ToastAction {
  label: string;
  run(): void;
}

/** One that offers an action stays long enough to reach it. It takes the place of one with the same words. */
export function toast(title: string, action?: ToastAction): void {
  manager.add({
    id: title,
    title,
    type: "success",
    timeout: action ? 8_000 : 4_000,
    actionProps: action && {
      children: action.label,
      onClick({ detail }) {
        if (detail > 1) return;
        manager.close(title);
        action.run();
      },
    },
  });
}

export function errorToast(title: string): void {
  manager.add({ id: title, title, type: "error", timeout: 10_000 });
}

function Toasts(): ReactNode {
  const t = useTranslations("common");
  return Toast.useToastManager().toasts.map((shown) => (
    <Toast.Root
      key={shown.id}
      toast={shown}
      className="floating flex items-center gap-2 py-1 ps-3 pe-1 data-limited:hidden"
    >
      {shown.type === "error" ? (
        <CircleAlert className="text-danger" />
      ) : (
        <CircleCheck className="text-success" />
      )}
      <Toast.Title render={<p />} className="min-w-0 py-1.5 wrap-anywhere" />
      <Toast.Action render={<Button variant="ghost" className="text-accent!" />} />
      <Toast.Close render={<IconButton icon={X} label={t("close")} />} />
    </Toast.Root>
  ));
}

export function Toaster(): ReactNode {
  const t = useTranslations("common");
  return (
    <Toast.Provider toastManager={manager} limit={2}>
      <Toast.Viewport
        aria-label={t("notifications")}
        className="fixed inset-x-4 bottom-14 z-60 mx-auto flex w-fit max-w-md flex-col items-center gap-2"
      >
        <Toasts />
      </Toast.Viewport>
    </Toast.Provider>
  );
}
