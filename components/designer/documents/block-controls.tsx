"use client";

import { Ban } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { kindOf } from "@/lib/fields/traits";
import { subjectAt } from "@/lib/formula/defined/documents";
import type { Text } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { PictureBlock, TableBlock, TextBlock, ValuesBlock } from "@/lib/models/documents";
import { MenuPicker } from "../../conditions/menu-picker";
import { CheckboxRow, Input } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { FormulaInput } from "../formula/formula-input";
import { useEditing } from "./editing";
import { AlignInput, TemplateInput, WordsInput } from "./inputs";
import { useFieldMenu } from "../formula/use-field-menu";
import { ValueList } from "./value-list";

/** The controls of the blocks that hold no others. */

interface ControlsProps<Block> {
  block: Block;
  path: string;
  set(changes: Partial<Block>): void;
}

function Heading({ block, set }: Omit<ControlsProps<{ label?: Text }>, "path">): ReactNode {
  const name = useTranslations("documents.editor")("heading");
  return (
    <Labelled label={name}>
      {({ id }) => (
        <WordsInput id={id} label={name} value={block.label} onChange={(label) => set({ label })} />
      )}
    </Labelled>
  );
}

export function TextControls({ block, path, set }: ControlsProps<TextBlock<Text>>): ReactNode {
  const t = useTranslations("documents.editor");
  return (
    <>
      <TemplateInput
        label={t("types.text")}
        help={t("textHelp")}
        value={block.text}
        path={`${path}.text`}
        offersPages={/\.(header|footer)\./.test(path)}
        onChange={(text) => set({ text })}
      />
      <AlignInput value={block.align} onChange={(align) => set({ align })} />
    </>
  );
}

export function ValuesControls({ block, path, set }: ControlsProps<ValuesBlock<string>>): ReactNode {
  const { model } = useEditing();
  return (
    <>
      <ValueList
        subject={model}
        rows={block.values}
        path={`${path}.values`}
        flag="bold"
        onChange={(values) => set({ values })}
      />
      <Heading block={block} set={set} />
      <AlignInput value={block.align} onChange={(align) => set({ align })} />
    </>
  );
}

export function PictureControls({ block, path, set }: ControlsProps<PictureBlock<string>>): ReactNode {
  const t = useTranslations("documents.editor");
  const { model, problemAt } = useEditing();
  const fields = useFieldMenu(model);
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
      <MenuPicker
        label={t("types.picture")}
        text={fields.describe(block.picture)?.text ?? (block.picture || t("chooseFile"))}
        isMuted={!block.picture}
        error={problemAt(path)?.message}
        menu={() =>
          fields.menu(
            (picture) => set({ picture }),
            ({ valueType }) => kindOf(valueType) === "file",
          )
        }
      />
      <label className="flex items-center gap-2">
        {t("width")}
        <Input
          type="number"
          className="w-20"
          placeholder="45"
          value={block.width ?? ""}
          onChange={({ target }) => set({ width: target.valueAsNumber || undefined })}
        />
      </label>
      <AlignInput value={block.align} onChange={(align) => set({ align })} />
    </div>
  );
}

function Arrangement({
  subject,
  block,
  set,
}: Omit<ControlsProps<TableBlock<string>>, "path"> & { subject: Model }): ReactNode {
  const t = useTranslations("documents.editor");
  const fields = useFieldMenu(subject, useEditing().model);
  const picker = (name: "sort" | "groupBy"): ReactNode => {
    const formula = block[name];
    const none = { id: "none", label: t("none"), icon: Ban, pick: () => set({ [name]: undefined }) };
    return (
      <div className="flex items-center gap-2">
        <span aria-hidden>{t(name)}</span>
        <MenuPicker
          label={t(name)}
          text={formula ? (fields.describe(formula)?.text ?? formula) : t("none")}
          isMuted={!formula}
          menu={() => [{ items: [none] }, ...fields.menu((picked) => set({ [name]: picked }))]}
        />
      </div>
    );
  };
  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
      {picker("groupBy")}
      {picker("sort")}
      <CheckboxRow
        checked={block.descending ?? false}
        onChange={({ target }) => set({ descending: target.checked })}
      >
        {t("descending")}
      </CheckboxRow>
    </div>
  );
}

export function TableControls({ block, path, set }: ControlsProps<TableBlock<string>>): ReactNode {
  const t = useTranslations("documents.editor");
  const { catalog } = useDesigner();
  const { model, problemAt } = useEditing();
  const subject = subjectAt(catalog, model, { path, role: "value", within: { formula: [block.table] } });
  return (
    <>
      <FormulaInput
        label={t("rows")}
        gives="records"
        subject={model}
        offersUser

        value={block.table}
        problem={problemAt(`${path}.table`)}
        onChange={(table = "") => set({ table })}
      />
      {subject && (
        <>
          <ValueList
            subject={subject}
            rows={block.columns}
            path={`${path}.columns`}
            flag="total"
            onChange={(columns) => set({ columns })}
          />
          <Arrangement subject={subject} block={block} set={set} />
        </>
      )}
      <Heading block={block} set={set} />
    </>
  );
}
