"use client";

import { ArrowRight, Minus, Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { isPlainObject } from "@/lib/json";
import type { HistoryEntry, ValueChange } from "@/lib/records/history";
import type { LinkChange } from "@/lib/records/link-events";
import type { FieldView, ModelView } from "@/lib/records/model-view";
import { FieldValue } from "../fields/field-value";
import { RecordLinks } from "../problems";

const MOST_LINKS = 30;

function Value({ field, value }: { field: FieldView; value: unknown }): ReactNode {
  const isUnconverted = field.valueType !== "json" && isPlainObject(value) && "unconverted" in value;
  return isUnconverted ? String(value.unconverted) : <FieldValue field={field} value={value} inFull />;
}

function OldAndNew({ old, now }: { old?: ReactNode; now: ReactNode }): ReactNode {
  const t = useTranslations("history");
  return (
    <div className="flex flex-wrap items-start gap-x-2 whitespace-pre-wrap">
      {old && <del className="min-w-0 text-muted no-underline">{old}</del>}
      <div className="flex min-w-0 gap-x-2">
        {old && (
          <ArrowRight
            role="img"
            aria-label={t("became")}
            className="mt-0.5 size-3.5 text-faint rtl:rotate-180"
          />
        )}
        <ins className="min-w-0 no-underline">{now}</ins>
      </div>
    </div>
  );
}

function Links({ change }: { change: LinkChange }): ReactNode {
  const t = useTranslations("history");
  const sides = [
    { side: "added", Icon: Plus, color: "text-success" },
    { side: "removed", Icon: Minus, color: "text-danger" },
  ] as const;
  return sides
    .filter(({ side }) => change[side].length > 0)
    .map(({ side, Icon, color }) => (
      <p key={side} className="flex items-baseline gap-1.5 leading-6">
        <Icon role="img" aria-label={t(side)} className={`mt-1.5 size-3.5 self-start ${color}`} />
        <span className="min-w-0">
          <RecordLinks records={change[side].slice(0, MOST_LINKS)} />
          {change[side].length > MOST_LINKS && ` ${t("more", { count: change[side].length - MOST_LINKS })}`}
        </span>
      </p>
    ));
}

/** The old and the new value of all that one version changed. */
export function Changes({
  entry: { action, changes },
  models,
}: {
  entry: HistoryEntry;
  models: ModelView[];
}): ReactNode {
  const t = useTranslations("history");
  const find = <Item extends { key: string }>(items: Item[], wanted: unknown): Item | undefined =>
    items.find(({ key }) => key === wanted);
  const oldAndNew = (change: ValueChange, show: (value: unknown) => ReactNode): ReactNode => (
    <OldAndNew old={action !== "create" && action !== "found" && show(change.old)} now={show(change.new)} />
  );
  const describe = (
    key: string,
    change: ValueChange | LinkChange,
  ): [label: string | undefined, ReactNode] => {
    const field = find(
      models.flatMap(({ fields }) => fields),
      key,
    );
    if ("added" in change) {
      return [
        (
          field ??
          find(
            models.flatMap(({ relations }) => relations),
            key,
          )
        )?.label,
        <Links key={key} change={change} />,
      ];
    }
    if (key === "_model") {
      return [t("type"), oldAndNew(change, (value) => find(models, value)?.label ?? t("otherType"))];
    }
    if (key === "_draft") return [t("state"), oldAndNew(change, (value) => t(value ? "draft" : "finished"))];
    return [field?.label, field && oldAndNew(change, (value) => <Value field={field} value={value} />)];
  };
  return (
    <dl className="grid grid-cols-[5.5rem_1fr] items-baseline gap-x-3 gap-y-1.5 empty:hidden @sm:grid-cols-[8rem_1fr]">
      {Object.entries(changes).map(([key, change]) => {
        const [label, content] = describe(key, change);
        return (
          label && (
            <div key={key} className="contents">
              <dt className="text-muted">{label}</dt>
              <dd className="min-w-0">{content}</dd>
            </div>
          )
        );
      })}
    </dl>
  );
}
