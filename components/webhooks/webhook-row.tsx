"use client";

import { Ellipsis, KeyRound, List, Pause, Pencil, Play, Send, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { TestResult } from "@/lib/messages/deliveries/send-test";
import type { WebhookView } from "@/lib/messages/webhooks";
import { useApi } from "../api";
import { TestOutcome } from "../deliveries/test-outcome";
import { Problems } from "../problems";
import { refusalToast } from "../refusal-toast";
import { Badge } from "../ui/badge";
import { Button, IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Menu, MenuItem } from "../ui/menu";
import { useAction } from "../use-action";

type Question = "renew" | "remove";

interface WebhookRowProps {
  webhook: WebhookView;
  isFailing: boolean;
  onEdit(): void;
  /** With nothing, it was deleted. */
  onChanged(webhook?: WebhookView): void;
}

export function WebhookRow({
  webhook: { key, url, enabled },
  isFailing,
  onEdit,
  onChanged,
}: WebhookRowProps): ReactNode {
  const t = useTranslations("webhooks");
  const [api, router] = [useApi(), useRouter()];
  const [testing, confirming] = [useAction(), useAction()];
  const [result, setResult] = useState<TestResult>();
  const [question, ask] = useState<Question>();
  const path = `webhooks/${key}`;
  const deliveries = `/settings/deliveries?endpoint=${key}`;
  const change = (body: object): Promise<void> => api<WebhookView>("PATCH", path, body).then(onChanged);
  const test = (): Promise<void> => {
    setResult(undefined);
    return testing.run(async () => setResult(await api<TestResult>("POST", `${path}/test`)));
  };
  const confirm = (): Promise<void> =>
    confirming.run(async () => {
      await (question === "renew"
        ? change({ newSecret: true })
        : api("DELETE", path).then(() => onChanged()));
      ask(undefined);
    });
  return (
    <li className="space-y-2 py-2.5 ps-4 pe-2">
      <div className="flex items-center gap-2">
        <div className="min-w-0 flex-1">
          <p className="flex items-center gap-2">
            <button className="truncate rounded-xs font-medium hover:underline" onClick={onEdit}>
              {key}
            </button>
            {!enabled && <Badge>{t("off")}</Badge>}
            {enabled && isFailing && (
              <a href={deliveries} className="flex shrink-0 rounded-sm">
                <Badge color="red">{t("failing")}</Badge>
              </a>
            )}
          </p>
          <p className="flex text-xs text-muted">
            <bdi className="truncate">{url}</bdi>
          </p>
        </div>
        <Button variant="ghost" icon={Send} busy={testing.busy} onClick={test}>
          <span className="max-sm:sr-only">{t("test")}</span>
        </Button>
        <Menu trigger={<IconButton icon={Ellipsis} label={t("actions", { name: key })} />}>
          <MenuItem icon={Pencil} onClick={onEdit}>
            {t("edit")}
          </MenuItem>
          <MenuItem icon={List} onClick={() => router.push(deliveries)}>
            {t("deliveries")}
          </MenuItem>
          <MenuItem
            icon={enabled ? Pause : Play}
            onClick={() => change({ enabled: !enabled }).catch(refusalToast)}
          >
            {t(enabled ? "turnOff" : "turnOn")}
          </MenuItem>
          <MenuItem icon={KeyRound} onClick={() => ask("renew")}>
            {t("renew.action")}
          </MenuItem>
          <MenuItem icon={Trash2} danger onClick={() => ask("remove")}>
            {t("remove.action")}
          </MenuItem>
        </Menu>
      </div>
      <div className="pe-2 empty:hidden">
        <Problems problems={testing.problems} />
        {result && <TestOutcome result={result}>{t("tested")}</TestOutcome>}
      </div>
      {question && (
        <ConfirmDialog
          title={t(`${question}.title`, { name: key })}
          action={t(`${question}.action`)}
          busy={confirming.busy}
          onConfirm={confirm}
          onClose={() => {
            confirming.clear();
            ask(undefined);
          }}
        >
          <Problems problems={confirming.problems} />
          <p>{t(`${question}.body`)}</p>
        </ConfirmDialog>
      )}
    </li>
  );
}
