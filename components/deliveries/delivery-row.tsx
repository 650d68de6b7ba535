"use client";

import clsx from "clsx";
import { Code, Mail, RotateCw, Webhook } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { DeliveryView } from "@/lib/messages/deliveries";
import { recordAddress } from "../addresses";
import { Moment, useMomentText } from "../moment";
import { Badge } from "../ui/badge";
import { IconButton } from "../ui/button";

const ICONS = { mail: Mail, webhook: Webhook, hook: Code };

const STATE_COLORS = { pending: "gray", retrying: "yellow", delivered: "green", failed: "red" };

export function DeliveryRow({ delivery, onRetry }: { delivery: DeliveryView; onRetry(): void }): ReactNode {
  const t = useTranslations("deliveries");
  const momentText = useMomentText();
  const { kind, attempts, error, record, subject, nextAttemptAt } = delivery;
  const state = delivery.state === "pending" && error ? "retrying" : delivery.state;
  const Icon = ICONS[kind];
  return (
    <li className="flex items-start gap-3 py-2.5 ps-4 pe-2">
      <Icon role="img" aria-hidden={false} aria-label={t(`kinds.${kind}`)} className="mt-0.5 text-muted" />
      <div className="min-w-0 flex-1 space-y-0.5">
        <p className="flex gap-x-2 max-sm:flex-col max-sm:items-start">
          <bdi className="max-w-full shrink-0 truncate font-medium sm:max-w-2/3">
            {delivery.endpoint ?? delivery.to ?? t("noAddress")}
          </bdi>
          {subject && <bdi className="max-w-full truncate text-muted">{subject}</bdi>}
        </p>
        <p className="flex flex-wrap gap-x-3 text-xs text-muted">
          <Moment at={delivery.at} />
          {record && (
            <a href={recordAddress(record)} className="link max-w-full truncate">
              <bdi>{record.title}</bdi>
            </a>
          )}
          {attempts > 1 && <span>{t("attempts", { count: attempts })}</span>}
          {error && nextAttemptAt && (
            <span suppressHydrationWarning>{t("nextAttempt", { at: momentText(nextAttemptAt) })}</span>
          )}
        </p>
        {error && (
          <p className={clsx("text-xs wrap-anywhere", state === "failed" && "text-danger")}>{error}</p>
        )}
      </div>
      <Badge color={STATE_COLORS[state]}>{t(`states.${state}`)}</Badge>
      <div className="-my-1.5 w-8 shrink-0">
        {state !== "pending" && (
          <IconButton
            icon={RotateCw}
            label={t(state === "delivered" ? "sendAgain" : "retry")}
            onClick={onRetry}
          />
        )}
      </div>
    </li>
  );
}
