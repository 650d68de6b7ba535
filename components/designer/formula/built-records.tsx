"use client";

import { AtSign, Pin } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import { isEmail } from "@/lib/fields/traits";
import { quoteText } from "@/lib/formula/syntax";
import { pluralOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { allOf, endOf, type Group, type Path } from "../../conditions/condition";
import { RelatedCondition } from "../../conditions/condition-builder";
import type { Entry } from "../../conditions/menu";
import { MenuPicker } from "../../conditions/menu-picker";
import { readSet } from "../../conditions/read-condition";
import { parsed, readPath } from "../../conditions/read-path";
import { isSet, type Scope } from "../../conditions/scope";
import { iconOf, usePathMenu } from "../../conditions/use-path-menu";
import { useWords } from "../../conditions/use-words";
import { ShowsErrors } from "../../conditions/value-input";
import { writeSet } from "../../conditions/write-condition";
import { useViewerLocale } from "../../locale";
import { Input } from "../../ui/controls";
import { useDesigner } from "../designer-context";
import { type Fixed, FixedRecords, readFixed, writeFixed } from "./fixed-records";
import { useBuilt } from "./use-built";

type Records = { path: Path; where: Group } | Fixed | { address: string };

export interface WantedRecords {
  /** The records must be of this model, and fixed ones can be picked. */
  model: Model;
  /** An e-mail address will do instead. */
  orAddress?: boolean;
}

interface BuiltRecordsProps {
  scope: Scope;
  formula: string;
  wanted?: WantedRecords;
  onChange(formula: string): void;
}

/** Undefined for a formula that the builder has no controls for. */
export function readRecords(formula: string, scope: Scope, timeZone: string): Records | undefined {
  const syntax = parsed(formula);
  if (syntax?.node === "text") return { address: syntax.value };
  const path = readPath(formula, syntax, scope);
  if (path) return { path, where: allOf([]) };
  return readSet({ formula, scope, timeZone }, syntax) ?? readFixed(formula);
}

function writeRecords(records: Records | undefined): string {
  if (!records) return "";
  if ("address" in records) return records.address.trim() && quoteText(records.address.trim());
  return "ids" in records ? writeFixed(records) : writeSet(records.path, records.where);
}

/** Picks a record, related records and a condition on them, or fixed records. */
export function BuiltRecords({ scope, formula, wanted, onChange }: BuiltRecordsProps): ReactNode {
  const t = useTranslations("conditions");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const words = useWords();
  const pathMenu = usePathMenu(scope);
  const showsErrors = use(ShowsErrors);
  const read = (text: string): Records | undefined => readRecords(text, scope, catalog.timeZone);
  const [value, change] = useBuilt(formula, read, writeRecords, onChange);

  const onPick = (path: Path): void => change({ path, where: allOf([]) });
  const accepts = (path: Path): boolean => {
    const { valueType, targets } = endOf(path);
    if (isEmail(valueType)) return wanted?.orAddress === true;
    if (!isSet(endOf(path)) && (valueType !== "reference" || path[0].key === "_id")) return false;
    return !wanted || targets.every(({ key }) => catalog.isA(catalog.model(key), wanted.model));
  };
  const certain = (key: string): string => {
    const model = catalog.models.find((one) => one.key === key);
    return t("certain", { records: model ? words.noun(pluralOf(model, locale)) : key });
  };
  const leading = (): Entry[] => {
    // The record itself is offered as `$record`, which reads better than its `_id`.
    const self = scope.edited ? undefined : scope.vocabulary(scope.subject)?.self;
    const itself: Path | undefined = self && [{ ...self, key: "$record" }];
    const model = wanted?.model.key;
    return [
      itself &&
        accepts(itself) && {
          id: "$record",
          label: words.path(itself),
          icon: iconOf(itself),
          pick: () => onPick(itself),
        },
      model && { id: " fixed", label: certain(model), icon: Pin, pick: () => change({ model, ids: [] }) },
      wanted?.orAddress && {
        id: " address",
        label: t("anAddress"),
        icon: AtSign,
        pick: () => change({ address: "" }),
      },
    ].flatMap((entry) => entry || []);
  };
  const nameOf = (records: Records): string =>
    "path" in records ? words.path(records.path) : "ids" in records ? certain(records.model) : t("anAddress");

  return (
    <div className="flex flex-wrap items-start gap-1.5">
      <MenuPicker
        label={t("args.records")}
        text={value ? nameOf(value) : t("choose")}
        isMuted={!value || !("path" in value)}
        error={showsErrors && !formula ? t("recordsMissing") : undefined}
        menu={() => [{ items: leading() }, ...pathMenu({ accepts, onPick, followsSets: true })]}
      />
      {value && "ids" in value && <FixedRecords value={value} onChange={change} />}
      {value && "address" in value && (
        <Input
          aria-label={t("anAddress")}
          inputMode="email"
          dir="ltr"
          className="w-auto grow basis-40"
          value={value.address}
          onChange={({ target }) => change({ address: target.value })}
        />
      )}
      {value && "path" in value && isSet(endOf(value.path)) && (
        <RelatedCondition
          scope={scope}
          set={value.path}
          value={value.where}
          onChange={(where) => change({ ...value, where })}
        />
      )}
    </div>
  );
}
