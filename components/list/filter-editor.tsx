"use client";

import clsx from "clsx";
import { Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { Fragment, type ReactNode, useEffect, useRef } from "react";
import type { ModelView } from "@/lib/records/model-view";
import { Button, IconButton } from "../ui/button";
import { Form } from "../ui/form";
import { type Chip, narrowed } from "./chips";
import { RecordCount } from "./record-count";
import { TermFields } from "./term-fields";
import { useFilterDraft } from "./use-filter-draft";
import { type ListScope, useSummary } from "./use-summary";

const TYPING_PAUSE_MS = 300;

export interface FilterEditorProps {
  model: ModelView;
  chip?: Chip;
  /** The field to start on, for a new chip. */
  fieldKey?: string;
  /** What the rest of a list's filter leaves, among which records are counted. */
  scope?: ListScope;
  onApply(chip: Chip): void;
}

/** A formula that is half typed has no count, and Apply is what reports its faults. */
function Matches({ scope, formula }: { scope: ListScope; formula: string }): ReactNode {
  const filter = narrowed(scope.filter, formula);
  const { summary, isLoading } = useSummary({ ...scope, filter }, { pauseMs: TYPING_PAUSE_MS });
  const value = summary?.groups[0]?.count;
  return !isLoading && value !== undefined && <RecordCount count={{ value, exact: true }} />;
}

function Joint({ children }: { children: string }): ReactNode {
  return (
    <p className="flex items-center gap-2 text-xs font-medium text-muted before:flex-1 before:border-t before:border-line after:flex-1 after:border-t after:border-line">
      {children}
    </p>
  );
}

export function FilterEditor({ model, chip, fieldKey, scope, onApply }: FilterEditorProps): ReactNode {
  const t = useTranslations("filters");
  const editor = useFilterDraft(model, chip, fieldKey);
  const { alternatives, formula, focusedId } = editor;
  const rows = alternatives.flat();
  const isGroup = rows.length > 1;

  const focused = useRef<HTMLDivElement>(null);
  useEffect(() => focused.current?.querySelector("select")?.focus(), [focusedId, rows.length]);

  const apply = async (): Promise<void> => {
    const checked = await editor.check();
    if (checked) onApply({ formula: checked });
  };
  const addButton = (word: "addAnd" | "addOr", alternative?: number): ReactNode => (
    <Button variant="ghost" icon={Plus} className="h-7 px-1.5!" onClick={() => editor.add(alternative)}>
      {t(word)}
    </Button>
  );
  return (
    <Form onSubmit={apply} className="space-y-2">
      {alternatives.map((terms, alternative) => (
        <Fragment key={alternative}>
          {alternative > 0 && <Joint>{t("or")}</Joint>}
          <div className={clsx("space-y-2", isGroup && "rounded-lg border bg-panel p-2")}>
            {terms.map((row, index) => (
              <div
                key={row.id}
                ref={row.id === focusedId ? focused : undefined}
                role={isGroup ? "group" : undefined}
                aria-label={isGroup ? t("term", { number: rows.indexOf(row) + 1 }) : undefined}
                className="flex flex-col gap-1.5"
              >
                {index > 0 && <Joint>{t("and")}</Joint>}
                <TermFields
                  fields={model.fields}
                  draft={row.draft}
                  error={row.error}
                  scope={scope}
                  onChange={(draft) => editor.change(row.id, draft)}
                  aside={
                    isGroup && (
                      <IconButton icon={X} label={t("removeTerm")} onClick={() => editor.remove(row.id)} />
                    )
                  }
                />
              </div>
            ))}
            {isGroup && addButton("addAnd", alternative)}
          </div>
        </Fragment>
      ))}
      <div className="flex gap-1">
        {!isGroup && addButton("addAnd", 0)}
        {addButton("addOr")}
      </div>
      <div className="sticky -bottom-3 -mx-3 -mb-3 flex items-center justify-between gap-2 border-t bg-raised px-3 py-2">
        <span role="status" className="text-muted">
          {scope && formula && <Matches scope={scope} formula={formula} />}
        </span>
        <Button type="submit" variant="primary" busy={editor.isChecking}>
          {t("apply")}
        </Button>
      </div>
    </Form>
  );
}
