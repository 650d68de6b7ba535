"use client";

import { Plus, Webhook } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { WebhooksOverview, WebhookView } from "@/lib/messages/webhooks";
import { PausedNotice } from "../deliveries/paused-notice";
import { ScreenHeader } from "../shell/screen-header";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Notice } from "../ui/notice";
import { ShownOnce } from "../ui/shown-once";
import { WebhookDialog } from "./webhook-dialog";
import { WebhookRow } from "./webhook-row";

export function WebhooksScreen({ items: webhooks, missing, failing, paused }: WebhooksOverview): ReactNode {
  const t = useTranslations("webhooks");
  const title = useTranslations("settingsPages")("webhooks");
  const router = useRouter();
  const [editing, setEditing] = useState<{ key: string; url: string }>();
  const [changed, setChanged] = useState<WebhookView>();
  const showChange = (webhook?: WebhookView): void => {
    setEditing(undefined);
    setChanged(webhook);
    router.refresh();
  };
  return (
    <>
      <ScreenHeader title={title}>
        <Button variant="primary" icon={Plus} onClick={() => setEditing({ key: "", url: "" })}>
          {t("add")}
        </Button>
      </ScreenHeader>
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-4 p-4 md:p-8">
          {paused && <PausedNotice onResumed={() => router.refresh()} />}
          {missing.length > 0 && (
            <Notice tone="info">
              <p>{t("missing")}</p>
              <div className="flex flex-wrap gap-2">
                {missing.map((key) => (
                  <Button
                    key={key}
                    icon={Plus}
                    className="max-w-full"
                    onClick={() => setEditing({ key, url: "" })}
                  >
                    <span className="truncate">{key}</span>
                  </Button>
                ))}
              </div>
            </Notice>
          )}
          {webhooks.length === 0 ? (
            <EmptyState icon={Webhook} title={t("empty")} body={t("emptyBody")} />
          ) : (
            <ul className="divide-y rounded-lg border">
              {webhooks.map((webhook) => (
                <WebhookRow
                  // A test's result is of one address.
                  key={`${webhook.key} ${webhook.url}`}
                  webhook={webhook}
                  isFailing={failing.includes(webhook.key)}
                  onEdit={() => setEditing(webhook)}
                  onChanged={showChange}
                />
              ))}
            </ul>
          )}
        </div>
      </div>
      {editing && (
        <WebhookDialog start={editing} onSaved={showChange} onClose={() => setEditing(undefined)} />
      )}
      {changed?.secret && (
        <ShownOnce
          title={t("secretOf", { name: changed.key })}
          secret={changed.secret}
          onClose={() => setChanged(undefined)}
        >
          {t("secretBody")}
        </ShownOnce>
      )}
    </>
  );
}
