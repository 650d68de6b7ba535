"use client";

import { Plus, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import { isStored, type Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import type { RuleBlueprint } from "@/lib/schema/blueprint";
import { useViewerLocale } from "../locale";
import { Button, IconButton } from "../ui/button";
import { Labelled } from "../ui/labelled";
import { KeyList } from "./key-list";
import { TextEditor } from "./text-editor";

interface RulesEditorProps {
  model: Model;
  rules: RuleBlueprint[];
  onChange(rules: RuleBlueprint[]): void;
}

export function RulesEditor({ model, rules, onChange }: RulesEditorProps): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const options = model.fields
    .filter(isStored)
    .map((field): [string, string] => [field.key, labelOf(field, locale)]);
  const taken = [...rules, ...(model.rules ?? [])].map(({ key }) => key);
  return (
    <div className="space-y-2">
      {rules.map((rule, index) => (
        <div key={rule.key} className="space-y-3 rounded-lg border p-3">
          <Labelled
            label={t("uniqueTogether")}
            aside={
              <IconButton
                icon={Trash2}
                label={t("removeRule")}
                className="-my-1.5"
                onClick={() => onChange(rules.toSpliced(index, 1))}
              />
            }
          >
            {(control) => (
              <KeyList
                control={control}
                options={options}
                value={rule.fields ?? []}
                addLabel={t("addAnother")}
                onChange={(fields) => onChange(rules.with(index, { ...rule, fields }))}
              />
            )}
          </Labelled>
          <TextEditor
            name={t("ruleMessage")}
            value={rule.message}
            onChange={(message) => onChange(rules.with(index, { ...rule, message }))}
          />
        </div>
      ))}
      <Button
        icon={Plus}
        onClick={() =>
          onChange([...rules, { key: suggestKey("unique", taken, "rule"), type: "unique", fields: [] }])
        }
      >
        {t("addUniqueRule")}
      </Button>
    </div>
  );
}
