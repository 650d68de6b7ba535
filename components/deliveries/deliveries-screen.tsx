"use client";

import { RotateCw, SearchX, Send } from "lucide-react";
import { useTranslations } from "next-intl";
import { parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, useState, useTransition } from "react";
import type { DeliveryList, DeliveryQuery, DeliveryView } from "@/lib/messages/deliveries";
import { queryOf, useApi } from "../api";
import { Problems } from "../problems";
import { refusalToast } from "../refusal-toast";
import { ScreenHeader } from "../shell/screen-header";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Select } from "../ui/controls";
import { EmptyState } from "../ui/empty-state";
import { ForwardPager } from "../ui/forward-pager";
import { Notice } from "../ui/notice";
import { ProgressBar } from "../ui/progress-bar";
import { toast } from "../ui/toast";
import { DeliveryRow } from "./delivery-row";
import { PausedNotice } from "./paused-notice";
import { useDeliveries } from "./use-deliveries";

const STATES = ["pending", "failed", "delivered"] as const;

const PARAMETERS = {
  kind: parseAsString,
  endpoint: parseAsString,
  state: parseAsString,
  cursor: parseAsString,
};

interface DeliveriesScreenProps {
  initial: DeliveryList;
  /** What `initial` answers. */
  query: DeliveryQuery;
  /** The keys of the webhooks. */
  endpoints: string[];
  keptDays: number;
}

export function DeliveriesScreen({ initial, query, endpoints, keptDays }: DeliveriesScreenProps): ReactNode {
  const t = useTranslations("deliveries");
  const title = useTranslations("settingsPages")("deliveries");
  const api = useApi();
  const [isLoading, startTransition] = useTransition();
  const [chosen, choose] = useQueryStates(PARAMETERS, { shallow: false, startTransition });
  const { kind, endpoint, state } = query;
  const cursor = query.cursor?.toString() ?? null;
  const { list, problems, refresh } = useDeliveries(
    initial,
    String(queryOf({ kind, endpoint, state, cursor })),
  );
  const [asked, setAsked] = useState<DeliveryView | "all">();

  const retry = (what: DeliveryView | "all"): void => {
    setAsked(undefined);
    const path = what === "all" ? `retry?${queryOf({ kind, endpoint })}` : `${what.id}/retry`;
    api<{ count?: number }>("POST", `deliveries/${path}`).then(({ count = 1 }) => {
      toast(t("queued", { count }));
      refresh();
    }, refusalToast);
  };
  const chooseQueue = (queue: string): void => {
    const [picked, key] = queue.split(" ");
    void choose({ kind: picked || null, endpoint: key ?? null, cursor: null });
  };
  const lacksServer =
    !list.mailSetUp && list.items.some((one) => one.kind === "mail" && one.state === "pending");

  return (
    <>
      <ScreenHeader title={title}>
        {list.items.some((one) => one.state === "failed") && (
          <Button icon={RotateCw} onClick={() => setAsked("all")}>
            {t("retryAll.action")}
          </Button>
        )}
      </ScreenHeader>
      <div className="flex gap-2 border-b px-4 py-2">
        <Select
          aria-label={t("kind")}
          className="w-52"
          value={chosen.endpoint ? `webhook ${chosen.endpoint}` : (chosen.kind ?? "")}
          onChange={({ target }) => chooseQueue(target.value)}
        >
          <option value="">{t("anyKind")}</option>
          <option value="mail">{t("kinds.mail")}</option>
          {(kind === "hook" || list.items.some((one) => one.kind === "hook")) && (
            <option value="hook">{t("kinds.hook")}</option>
          )}
          <option value="webhook">{t("anyWebhook")}</option>
          {[...new Set([...endpoints, ...(endpoint ? [endpoint] : [])])].map((key) => (
            <option key={key} value={`webhook ${key}`}>
              {key}
            </option>
          ))}
        </Select>
        <Select
          aria-label={t("state")}
          className="w-40"
          value={chosen.state ?? ""}
          onChange={({ target }) => choose({ state: target.value || null, cursor: null })}
        >
          <option value="">{t("anyState")}</option>
          {STATES.map((one) => (
            <option key={one} value={one}>
              {t(`states.${one}`)}
            </option>
          ))}
        </Select>
      </div>
      <section aria-label={title} tabIndex={0} className="relative flex-1 overflow-y-auto -outline-offset-2">
        <div className="mx-auto max-w-4xl space-y-4 p-4 md:p-8">
          <Problems problems={problems} />
          {list.paused && <PausedNotice onResumed={refresh} />}
          {lacksServer && (
            <Notice tone="info">
              <p>
                {t("noServer")}{" "}
                <a href="/settings/mail" className="link underline">
                  {t("setUpMail")}
                </a>
              </p>
            </Notice>
          )}
          {list.items.length > 0 ? (
            <ul className="divide-y rounded-lg border">
              {list.items.map((one) => (
                <DeliveryRow
                  key={one.id}
                  delivery={one}
                  onRetry={() => (one.state === "delivered" ? setAsked(one) : retry(one))}
                />
              ))}
            </ul>
          ) : kind || endpoint || state || cursor ? (
            <EmptyState icon={SearchX} title={t("noMatch")} body={t("kept", { days: keptDays })} />
          ) : (
            <EmptyState icon={Send} title={t("empty")} body={t("kept", { days: keptDays })} />
          )}
        </div>
      </section>
      <ForwardPager
        labels={{ pages: t("pages"), first: t("firstPage"), next: t("nextPage") }}
        cursor={cursor}
        next={list.next}
        onTurn={(to) => choose({ cursor: to }, { history: "push" })}
      />
      {isLoading && <ProgressBar />}
      {asked && (
        <ConfirmDialog
          title={t(asked === "all" ? "retryAll.title" : "again.title")}
          action={t(asked === "all" ? "retry" : "sendAgain")}
          variant="primary"
          onConfirm={() => retry(asked)}
          onClose={() => setAsked(undefined)}
        >
          <p>{t(asked === "all" ? "retryAll.body" : "again.body")}</p>
        </ConfirmDialog>
      )}
    </>
  );
}
