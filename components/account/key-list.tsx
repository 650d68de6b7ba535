"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { ApiKey } from "@/lib/auth/api-keys";
import { useApi } from "../api";
import { useMomentText } from "../moment";
import { Problems } from "../problems";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";

export function KeyList({ keys, onRevoked }: { keys: ApiKey[]; onRevoked(): void }): ReactNode {
  const t = useTranslations("account.keys");
  const api = useApi();
  const momentText = useMomentText();
  const { busy, problems, run, clear } = useAction();
  const [revoking, setRevoking] = useState<ApiKey>();
  const close = (): void => {
    clear();
    setRevoking(undefined);
  };
  const revoke = ({ id, name }: ApiKey): Promise<void> =>
    run(async () => {
      await api("DELETE", `keys/${id}`);
      toast(t("revoked", { name }));
      close();
      onRevoked();
    });
  const facts = ({ scope, expiresAt, expired, lastUsedAt }: ApiKey): string[] => [
    t(`scopes.${scope}`),
    lastUsedAt ? t("lastUsed", { at: momentText(lastUsedAt) }) : t("neverUsed"),
    ...(expiresAt && !expired ? [t("expires", { at: momentText(expiresAt) })] : []),
  ];

  if (keys.length === 0) return <p className="rounded-lg border px-4 py-3 text-muted">{t("none")}</p>;
  return (
    <>
      <ul className="divide-y rounded-lg border">
        {keys.map((key) => (
          <li key={key.id} className="flex items-center gap-2 px-4 py-2.5">
            <div className="min-w-0 flex-1">
              <p className="truncate font-medium">
                {key.name}{" "}
                <code className="ms-1 text-xs font-normal text-muted after:content-['…']">{key.prefix}</code>
              </p>
              <p suppressHydrationWarning className="text-xs text-muted">
                {facts(key).join(" · ")}
              </p>
            </div>
            {key.expired && <Badge color="orange">{t("expired")}</Badge>}
            <Button
              variant="ghost"
              className="-me-2"
              aria-label={t("revokeOne", { name: key.name })}
              onClick={() => setRevoking(key)}
            >
              {t("revoke")}
            </Button>
          </li>
        ))}
      </ul>
      {revoking && (
        <ConfirmDialog
          title={t("revokeOne", { name: revoking.name })}
          action={t("revoke")}
          busy={busy}
          onConfirm={() => revoke(revoking)}
          onClose={close}
        >
          <Problems problems={problems} />
          <p>{t("revokeBody")}</p>
        </ConfirmDialog>
      )}
    </>
  );
}
