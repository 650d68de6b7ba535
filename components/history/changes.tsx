"use client";

import clsx from "clsx";
import { ArrowRight, Minus, Pencil, Plus } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { kindOf } from "@/lib/fields/traits";
import { isolated } from "@/lib/i18n/direction";
import { isPlainObject } from "@/lib/json";
import type { LinkChange } from "@/lib/records/history/link-events";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { HeldRole } from "@/lib/records/history/account-changes";
import type { Changes as ChangeMap, RowChanges, ValueChange } from "@/lib/records/history/version-diffs";
import { FieldValue } from "../fields/field-value";
import { RecordLinks } from "../problems";
import { withCurrency } from "@/lib/records/record";

const MAX_LINKS = 30;

const MARKS = {
  added: { Icon: Plus, color: "text-success" },
  changed: { Icon: Pencil, color: "text-muted" },
  removed: { Icon: Minus, color: "text-danger" },
};

type Kind = keyof typeof MARKS;

interface ChangesProps {
  changes: ChangeMap;
  /** What happened to the record. An added or removed record shows one set of values, rather than old and new. */
  kind: Kind;
  model: ModelView;
  /** All that the history mentions. */
  models: ModelView[];
  isRow?: boolean;
}

function Mark({ kind }: { kind: Kind }): ReactNode {
  const t = useTranslations("history");
  const { Icon, color } = MARKS[kind];
  return <Icon role="img" aria-label={t(kind)} className={`mt-1.5 size-3.5 self-start ${color}`} />;
}

function Value({ field, value }: { field: FieldView; value: unknown }): ReactNode {
  const isUnconverted = kindOf(field.valueType) !== "json" && isPlainObject(value) && "unconverted" in value;
  return isUnconverted ? String(value.unconverted) : <FieldValue field={field} value={value} inFull />;
}

function Roles({ roles }: { roles: HeldRole[] }): ReactNode {
  const t = useTranslations("users");
  const format = useFormatter();
  return roles.length > 0 ? format.list(roles.map(({ label }) => isolated(label))) : t("noRole");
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
  return (["added", "removed"] as const)
    .filter((kind) => change[kind].length > 0)
    .map((kind) => (
      <p key={kind} className="flex items-baseline gap-1.5 leading-6">
        <Mark kind={kind} />
        <span className="min-w-0">
          <RecordLinks records={change[kind].slice(0, MAX_LINKS)} />
          {change[kind].length > MAX_LINKS && ` ${t("more", { count: change[kind].length - MAX_LINKS })}`}
        </span>
      </p>
    ));
}

function Rows({ change, models }: { change: RowChanges; models: ModelView[] }): ReactNode {
  const t = useTranslations("history");
  return (
    <div className="space-y-1">
      {(["added", "changed", "removed"] as const).flatMap((kind) =>
        change[kind].map(({ id, model: key, title, changes }) => {
          const model = models.find((known) => known.key === key);
          return (
            <div key={`${kind} ${id}`} className="flex items-baseline gap-1.5">
              <Mark kind={kind} />
              <div className="min-w-0 flex-1">
                <bdi className={clsx("leading-6", kind === "removed" && "line-through")}>{title}</bdi>
                {model && <Changes changes={changes} kind={kind} model={model} models={models} isRow />}
              </div>
            </div>
          );
        }),
      )}
      {change.more && <p className="text-muted">{t("more", { count: change.more })}</p>}
    </div>
  );
}

/** The old and the new value of all that one version changed. */
export function Changes({ changes, kind, model, models, isRow }: ChangesProps): ReactNode {
  const t = useTranslations("history");
  const users = useTranslations("users");
  // A record's history may mention fields of its former subtypes.
  const family = [
    model,
    ...models.filter(({ key }) => model.alternatives.some((other) => other.key === key)),
  ];
  const fields = family.flatMap((member) => member.fields);
  const labelled = [...fields, ...family.flatMap(({ relations }) => relations)];
  const oldAndNew = (
    change: ValueChange,
    show: (value: unknown, currency?: string) => ReactNode,
  ): ReactNode => (
    <OldAndNew
      old={kind === "changed" && show(change.old, change.currencies?.old)}
      now={
        kind === "removed"
          ? show(change.old, change.currencies?.old)
          : show(change.new, change.currencies?.new)
      }
    />
  );
  const describe = (key: string, change: ChangeMap[string]): [label: string | undefined, ReactNode] => {
    const label = labelled.find((one) => one.key === key)?.label;
    if ("changed" in change) return [label, <Rows key={key} change={change} models={models} />];
    if ("added" in change) return [label, <Links key={key} change={change} />];
    if (key === "_model") {
      const nameOf = (value: unknown): string =>
        family.find((one) => one.key === value)?.label ?? t("otherType");
      return [t("type"), oldAndNew(change, nameOf)];
    }
    if (key === "_draft") return [t("state"), oldAndNew(change, (value) => t(value ? "draft" : "finished"))];
    if (key === "_roles") {
      return [users("roles"), oldAndNew(change, (value) => <Roles roles={value as HeldRole[]} />)];
    }
    if (key === "_active") {
      return [
        users("state"),
        oldAndNew(change, (value) => users(value ? "states.active" : "states.deactivated")),
      ];
    }
    const field = fields.find((one) => one.key === key);
    return [
      field?.label,
      field &&
        oldAndNew(change, (value, currency) => <Value field={withCurrency(field, currency)} value={value} />),
    ];
  };
  return (
    <dl
      className={clsx(
        "items-baseline gap-x-3 empty:hidden",
        isRow
          ? "flex flex-wrap gap-y-0.5 text-xs"
          : "grid grid-cols-[5rem_1fr] gap-y-1.5 @sm:grid-cols-[8rem_1fr]",
      )}
    >
      {Object.entries(changes).map(([key, change]) => {
        const [label, content] = describe(key, change);
        const hasRows = "changed" in change;
        const layout = isRow ? "flex min-w-0 items-baseline gap-1.5" : "contents";
        return (
          label && (
            <div
              key={key}
              className={hasRows ? clsx("col-span-full w-full min-w-0", !isRow && "@sm:contents") : layout}
            >
              <dt className="text-muted">{label}</dt>
              <dd className="min-w-0">{content}</dd>
            </div>
          )
        );
      })}
    </dl>
  );
}
