import clsx from "clsx";
import { PinOff, TriangleAlert } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo } from "react";
import type { Pin } from "@/lib/views/pins";
import { useApi } from "../api";
import type { ChartSource } from "../charts/source";
import { refusalToast } from "../refusal-toast";
import { IconButton } from "../ui/button";
import { retryImport } from "../ui/retry-import";
import { toast } from "../ui/toast";
import { listAddress } from "../views/address";
import type { Card } from "./load-cards";

const Chart = dynamic(() => retryImport(() => import("../charts/chart")), {
  loading: () => <div className="h-14" />,
});

const MAX_BARS = 7;

function UnpinButton({ pin: { id, name, model, label, filter, search, chart } }: { pin: Pin }): ReactNode {
  const t = useTranslations();
  const api = useApi();
  const router = useRouter();
  const send = (request: Promise<unknown>): void => void request.then(() => router.refresh(), refusalToast);
  const undo = chart && {
    label: t("views.undo"),
    run: () => send(api("POST", "pins", { model, label, filter, search, chart })),
  };
  return (
    <IconButton
      icon={PinOff}
      label={t("home.unpin", { name })}
      className="-me-2 -mt-1.5 pointer-fine:not-group-focus-within/card:not-group-hover/card:opacity-0"
      onClick={() => send(api("DELETE", `pins/${id}`).then(() => toast(t("home.unpinned"), undo)))}
    />
  );
}

function Drawn({ source: given }: { source: ChartSource }): ReactNode {
  // A refresh, as after unpinning another card, sends an equal object, which should not draw this one again.
  const written = JSON.stringify(given);
  const source = useMemo((): ChartSource => JSON.parse(written), [written]);
  const { model, search } = source;
  return (
    <Chart
      isCard
      source={source}
      mostGroups={MAX_BARS}
      addressOf={(filter) => listAddress({ model, filter, search })}
    />
  );
}

function ChartCard({ card: { name, href, source, pin } }: { card: Card }): ReactNode {
  return (
    <article
      aria-label={name}
      className={clsx(
        "group/card flex min-w-0 flex-col rounded-lg border p-4",
        source?.period ? "min-h-72" : source?.by && "@2xl:min-h-72",
      )}
    >
      <div className="flex h-5 items-start justify-between gap-2">
        <h3 className="flex min-w-0 font-medium">
          <a href={href} className="truncate rounded-xs hover:underline">
            {name}
          </a>
        </h3>
        {pin && <UnpinButton pin={pin} />}
      </div>
      {source && <Drawn source={source} />}
      {pin?.problems.map(({ path, message }) => (
        <p key={path} className="mt-2 flex gap-2 text-xs text-warning">
          <TriangleAlert />
          {message}
        </p>
      ))}
    </article>
  );
}

/** The single numbers stand in a row of their own, above the charts that need room. */
export function ChartCards({ cards }: { cards: Card[] }): ReactNode {
  const rows = [
    {
      members: cards.filter(({ source }) => !source?.by),
      style: "flex flex-wrap *:flex-1 *:basis-42",
    },
    {
      members: cards.filter(({ source }) => source?.by),
      style: "grid @2xl:grid-cols-2 @2xl:*:odd:last:col-span-2",
    },
  ];
  return (
    <div className="@container space-y-3">
      {rows.map(
        ({ members, style }) =>
          members.length > 0 && (
            <div key={style} className={clsx("gap-3", style)}>
              {members.map((card) => (
                <ChartCard key={card.pin?.id ?? card.href} card={card} />
              ))}
            </div>
          ),
      )}
    </div>
  );
}
