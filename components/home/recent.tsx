import { FileText, Pencil, Plus, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Activity } from "@/lib/records/history/activity";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { Opened } from "@/lib/views/recently-opened";
import { recordAddress, recordKey } from "../addresses";
import { ModelIcon } from "../shell/model-icon";
import { Ago } from "./ago";
import { Section } from "./section";

const MAX_OPENED = 6;

const ICONS = { create: <Plus />, update: <Pencil />, delete: <Trash2 /> };

interface LineProps {
  icon: ReactNode;
  href: string;
  title: string;
  /** Follows the title. */
  more?: string;
  details: (string | undefined)[];
  time: ReactNode;
}

function Line({ icon, href, title, more, details, time }: LineProps): ReactNode {
  return (
    <li className="relative flex items-center gap-2.5 rounded-md px-2 py-1.5 hover:bg-hover">
      <span className="grid size-7 shrink-0 place-items-center rounded-full border bg-panel text-muted *:size-3.5!">
        {icon}
      </span>
      <div className="min-w-0 flex-1">
        <p className="flex gap-1">
          <a href={href} className="truncate rounded-xs font-medium after:absolute after:inset-0">
            {title}
          </a>
          {more && <span className="shrink-0 text-muted">{more}</span>}
        </p>
        <p className="flex justify-between gap-2 text-xs text-muted">
          <span className="truncate">{details.filter(Boolean).join(" · ")}</span>
          <span className="shrink-0">{time}</span>
        </p>
      </div>
    </li>
  );
}

export interface RecentProps {
  opened: Opened[];
  changes: Activity[];
  models: ModelSummary[];
  now: string;
}

export function Recent({ opened, changes, models, now }: RecentProps): ReactNode {
  const t = useTranslations("home");
  const byKey = new Map(models.map((model) => [model.key, model]));
  const labelOf = (key: string): string | undefined => byKey.get(key)?.label;
  const iconOf = (key: string): ReactNode => {
    const model = byKey.get(key);
    return model ? <ModelIcon model={model} /> : <FileText />;
  };
  return (
    <>
      <Section title={t("recent")}>
        {opened.length === 0 && <p className="text-muted">{t("nothingOpened")}</p>}
        <ul className="-mx-2 empty:hidden">
          {opened.slice(0, MAX_OPENED).map((record) => (
            <Line
              key={recordKey(record)}
              icon={iconOf(record.model)}
              href={recordAddress(record)}
              title={record.title}
              details={[labelOf(record.model)]}
              time={<Ago at={record.at} now={now} />}
            />
          ))}
        </ul>
      </Section>
      <Section title={t("changes")}>
        {changes.length === 0 && <p className="text-muted">{t("nothingChanged")}</p>}
        <ul className="-mx-2 empty:hidden">
          {changes.map(({ action, at, by, via, count, ...record }) => (
            <Line
              key={recordKey(record)}
              icon={ICONS[action]}
              href={action === "delete" ? "/trash" : recordAddress(record)}
              title={record.title}
              more={
                count.value > 1
                  ? t(count.exact ? "more" : "moreAtLeast", { count: count.value - 1 })
                  : undefined
              }
              details={[
                labelOf(record.model),
                ...(via ? [via.label] : []),
                by?.title ? t("doneBy", { action, name: by.title }) : t("done", { action }),
              ]}
              time={<Ago at={at} now={now} />}
            />
          ))}
        </ul>
      </Section>
    </>
  );
}
