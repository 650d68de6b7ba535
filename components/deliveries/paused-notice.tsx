"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { useApi } from "../api";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { CheckboxRow } from "../ui/controls";
import { Notice } from "../ui/notice";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";

/** For a restored or copied site, which sends nothing until an administrator says so. */
export function PausedNotice({ onResumed }: { onResumed(): void }): ReactNode {
  const t = useTranslations("deliveries.paused");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [isAsking, setAsking] = useState(false);
  const [skipsWaiting, setSkipsWaiting] = useState(true);
  const resume = (): Promise<void> =>
    run(async () => {
      await api("POST", `deliveries/resume?skipWaiting=${skipsWaiting}`);
      toast(t("done"));
      setAsking(false);
      onResumed();
    });
  return (
    <Notice tone="info">
      <div className="flex flex-wrap items-start gap-x-4 gap-y-2">
        <div className="min-w-0 flex-1 basis-56 space-y-1">
          <p className="font-medium">{t("title")}</p>
          <p>{t("body")}</p>
        </div>
        <Button onClick={() => setAsking(true)}>{t("resume")}</Button>
      </div>
      {isAsking && (
        <ConfirmDialog
          title={t("question")}
          action={t("resume")}
          variant="primary"
          busy={busy}
          onConfirm={resume}
          onClose={() => setAsking(false)}
        >
          <Problems problems={problems} />
          <p>{t("warning")}</p>
          <CheckboxRow checked={skipsWaiting} onChange={({ target }) => setSkipsWaiting(target.checked)}>
            {t("skip")}
          </CheckboxRow>
        </ConfirmDialog>
      )}
    </Notice>
  );
}
