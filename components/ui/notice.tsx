import clsx from "clsx";
import { CircleAlert, Info } from "lucide-react";
import type { ReactNode } from "react";

export function Notice({
  tone = "error",
  children,
}: {
  tone?: "error" | "info";
  children: ReactNode;
}): ReactNode {
  const isError = tone === "error";
  return (
    <div
      role={isError ? "alert" : "note"}
      className={clsx("flex gap-2 rounded-md p-3", isError ? "bg-danger-soft" : "bg-accent-soft")}
    >
      {isError ? <CircleAlert className="mt-px text-danger" /> : <Info className="mt-px text-accent" />}
      <div className="min-w-0 flex-1 space-y-1.5 wrap-anywhere">{children}</div>
    </div>
  );
}
