"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { humanize, type Labelled as Named } from "@/lib/i18n/text";
import { suggestKey } from "@/lib/models/keys";
import { Input } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { firstWords } from "../editing/patches";
import { AddLanguage, TextEditor } from "./text-editor";
import type { CheckedChange } from "../editing/use-checked-change";

interface NamingProps {
  kind: "model" | "field" | "role" | "action" | "automation";
  value: Named;
  isNew: boolean;
  isFixed?: boolean;
  taken: string[];
  keyHelp?: string;
  check: CheckedChange;
  onChange(change: Partial<Named>): void;
}

/** A label in each language, and a key that follows it until someone types their own. */
export function Naming({
  kind,
  value,
  isNew,
  isFixed,
  taken,
  keyHelp,
  check,
  onChange,
}: NamingProps): ReactNode {
  const t = useTranslations("designer");
  const [followsLabel, setFollowsLabel] = useState(isNew);
  // The key follows the label, so with neither it is the label that is missing.
  const lacksLabel = followsLabel && value.key === "" && check.problemAt("key") !== undefined;
  return (
    <>
      <TextEditor
        name={t("label")}
        autoFocus={isNew}
        value={value.label}
        placeholder={humanize(value.key)}
        error={lacksLabel ? t("labelMissing") : check.problemAt("label")?.message}
        aside={<AddLanguage />}
        onChange={(label) =>
          onChange(
            followsLabel
              ? { label, key: firstWords(label).trim() ? suggestKey(firstWords(label), taken, kind) : "" }
              : { label },
          )
        }
      />
      <Labelled
        label={t("key")}
        help={keyHelp ?? t(isNew ? "keyHelp" : "renameHelp")}
        error={lacksLabel ? undefined : check.problemAt("key")?.message}
      >
        {(control) => (
          <Input
            {...control}
            dir="ltr"
            spellCheck={false}
            disabled={isFixed}
            className="font-mono text-xs"
            value={value.key}
            onChange={({ target }) => {
              setFollowsLabel(false);
              onChange({ key: target.value });
            }}
          />
        )}
      </Labelled>
    </>
  );
}
