"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { WebhookView } from "@/lib/messages/webhooks";
import { useApi } from "../api";
import { OtherProblems, TextField } from "../auth/text-field";
import { EditingDialog } from "../ui/editing-dialog";
import { useAction } from "../use-action";

interface WebhookDialogProps {
  /** One with no address is new. */
  start: { key: string; url: string };
  onSaved(webhook: WebhookView): void;
  onClose(): void;
}

export function WebhookDialog({ start, onSaved, onClose }: WebhookDialogProps): ReactNode {
  const t = useTranslations("webhooks");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [key, setKey] = useState(start.key);
  const [url, setUrl] = useState(start.url);
  const isNew = !start.url;
  const save = (): Promise<void> =>
    run(async () =>
      onSaved(
        await (isNew
          ? api<WebhookView>("POST", "webhooks", { key: key.trim(), url })
          : api<WebhookView>("PATCH", `webhooks/${key}`, { url })),
      ),
    );
  return (
    <EditingDialog
      title={isNew ? t("add") : start.key}
      place="center"
      isDirty={key !== start.key || url !== start.url}
      busy={busy}
      onSubmit={save}
      onClose={onClose}
    >
      <OtherProblems problems={problems} shown={["key", "url"]} />
      {isNew && (
        <TextField
          name="key"
          label={t("key")}
          help={t("keyHelp")}
          problems={problems}
          dir="ltr"
          autoFocus={!start.key}
          value={key}
          onChange={({ target }) => setKey(target.value)}
        />
      )}
      <TextField
        name="url"
        type="url"
        label={t("url")}
        help={t("urlHelp")}
        problems={problems}
        dir="ltr"
        autoFocus={!!start.key}
        value={url}
        onChange={({ target }) => setUrl(target.value)}
      />
    </EditingDialog>
  );
}
