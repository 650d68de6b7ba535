import type { ReactNode } from "react";
import { Logo } from "../ui/logo";

export function AuthCard({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="flex min-h-dvh flex-col items-center bg-panel px-4 pt-[16dvh]">
      <Logo className="size-10" />
      <h1 className="mt-4 mb-6 text-center text-lg font-semibold">{title}</h1>
      <div className="w-full max-w-sm space-y-4 rounded-xl border bg-page p-6">{children}</div>
    </main>
  );
}
