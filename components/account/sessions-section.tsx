"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { OpenSession } from "@/lib/auth/account";
import { useApi } from "../api";
import { useMomentText } from "../moment";
import { Problems } from "../problems";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";
import { Section } from "./section";

export interface ShownSession extends OpenSession {
  browser?: string;
  system?: string;
}

export function SessionsSection({ sessions }: { sessions: ShownSession[] }): ReactNode {
  const t = useTranslations("account.sessions");
  const api = useApi();
  const router = useRouter();
  const momentText = useMomentText();
  const { problems, run } = useAction();
  const end = (path: string): Promise<void> =>
    run(async () => {
      await api("DELETE", path).finally(() => router.refresh());
      toast(t("ended"));
    });
  return (
    <Section
      title={t("title")}
      about={t("about")}
      actions={sessions.length > 1 && <Button onClick={() => end("me/sessions")}>{t("endOthers")}</Button>}
    >
      <Problems problems={problems} />
      <ul className="divide-y rounded-lg border">
        {sessions.map(({ id, current, browser, system, address, createdAt }) => (
          <li key={id} className="flex items-center gap-4 px-4 py-2.5">
            <div className="min-w-0 flex-1">
              <p className="truncate font-medium">
                {browser && system ? t("device", { browser, system }) : (browser ?? t("unknownDevice"))}
              </p>
              <p suppressHydrationWarning className="text-xs wrap-anywhere text-muted">
                {[t("since", { at: momentText(createdAt) }), address].filter(Boolean).join(" · ")}
              </p>
            </div>
            {current ? (
              <Badge color="green">{t("current")}</Badge>
            ) : (
              <Button variant="ghost" className="-me-2" onClick={() => end(`me/sessions/${id}`)}>
                {t("end")}
              </Button>
            )}
          </li>
        ))}
      </ul>
    </Section>
  );
}
