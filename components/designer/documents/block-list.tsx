"use client";

import clsx from "clsx";
import { Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import { limits } from "@/lib/limits";
import type { BlockBlueprint } from "@/lib/models/documents";
import { listsIn } from "@/lib/models/documents/map-blocks";
import { type BlockType, blockTypesIn } from "@/lib/schema/merge/blocks";
import { useViewerLocale } from "../../locale";
import { IconButton } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";
import { SortableList } from "../../ui/sortable-list";
import { FormulaInput } from "../formula/formula-input";
import { useVocabulary } from "../formula/use-vocabulary";
import { PictureControls, TableControls, TextControls, ValuesControls } from "./block-controls";
import { blockIcons, newBlock, typeOf } from "./block-types";
import { useEditing, useWordsOf } from "./editing";
import { edited, idOf } from "./identities";
import { useFieldMenu } from "../formula/use-field-menu";

interface BlockListProps {
  blocks: BlockBlueprint[];
  path: string;
  /** Those that may be added here. */
  types: BlockType[];
  onChange(blocks: BlockBlueprint[]): void;
}

interface BlockProps extends Pick<BlockListProps, "path" | "types"> {
  block: BlockBlueprint;
  set(changes: Partial<BlockBlueprint>): void;
}

const LINK = "link flex h-6 items-center gap-1.5 text-xs";

/** What a block shows, in a few words. */
function useSummary(): (block: BlockBlueprint) => string {
  const t = useTranslations("documents.editor");
  const { model } = useEditing();
  const [fields, wordsOf] = [useFieldMenu(model), useWordsOf()];
  const names = new Map([
    ["_model", labelOf(model, useViewerLocale())],
    ["_title", t("recordTitle")],
    ["$page", t("page")],
    ["$pages", t("pages")],
  ]);
  const nameOf = (formula: string): string =>
    names.get(formula) ?? fields.describe(formula.trim())?.text ?? formula;
  return function summarize(block): string {
    const { own, fallback = "" } = wordsOf(
      "text" in block ? block.text : "label" in block ? block.label : undefined,
    );
    const words = own || fallback;
    if (words) {
      return words.replace(/[#*]/g, "").replace(/\{\{(.*?)\}\}/g, (_, formula) => `[${nameOf(formula)}]`);
    }
    if ("values" in block) return block.values.map(({ value }) => nameOf(value)).join(", ");
    if ("table" in block) return nameOf(block.table);
    if ("picture" in block) return nameOf(block.picture);
    return listsIn(block).flat().map(summarize).join(" · ");
  };
}

function Sides({
  sides,
  path,
  types,
  onChange,
}: Omit<BlockProps, "block" | "set"> & {
  sides: BlockBlueprint[][];
  onChange(sides: BlockBlueprint[][]): void;
}): ReactNode {
  const t = useTranslations("documents.editor");
  return (
    <>
      {sides.map((side, index) => {
        const name = t("side", { number: index + 1 });
        return (
          <div key={index} role="group" aria-label={name} className="space-y-1">
            <div className="flex h-6 items-center justify-between text-xs font-medium text-muted">
              {name}
              {sides.length > 2 && (
                <IconButton
                  icon={X}
                  label={t("remove", { name })}
                  className="size-6!"
                  onClick={() => onChange(sides.toSpliced(index, 1))}
                />
              )}
            </div>
            <BlockList
              blocks={side}
              path={`${path}.${index}`}
              types={blockTypesIn.side.filter((type) => types.includes(type))}
              onChange={(blocks) => onChange(sides.with(index, blocks))}
            />
          </div>
        );
      })}
      {sides.length < limits.documentSides && (
        <button type="button" className={LINK} onClick={() => onChange([...sides, []])}>
          <Plus />
          {t("addColumn")}
        </button>
      )}
    </>
  );
}

function Controls({ block, path, types, set }: BlockProps): ReactNode {
  if ("text" in block) return <TextControls block={block} path={path} set={set} />;
  if ("table" in block) return <TableControls block={block} path={path} set={set} />;
  if ("values" in block) return <ValuesControls block={block} path={path} set={set} />;
  if ("picture" in block) return <PictureControls block={block} path={path} set={set} />;
  if ("sideBySide" in block) {
    return (
      <Sides
        sides={block.sideBySide}
        path={`${path}.sideBySide`}
        types={types}
        onChange={(sideBySide) => set({ sideBySide })}
      />
    );
  }
  const [edge, blocks] = "header" in block ? ["header", block.header] : ["footer", block.footer];
  return (
    <BlockList
      blocks={blocks}
      path={`${path}.${edge}`}
      types={blockTypesIn.margin}
      onChange={(changed) => set({ [edge]: changed })}
    />
  );
}

function Condition({ block, path, set }: Omit<BlockProps, "types">): ReactNode {
  const t = useTranslations("documents.editor");
  const { model, problemAt } = useEditing();
  const [isWanted, setWanted] = useState(false);
  if (!isWanted && block.if === undefined) {
    return (
      <button type="button" className={LINK} onClick={() => setWanted(true)}>
        {t("addCondition")}
      </button>
    );
  }
  return (
    <FormulaInput
      label={t("condition")}
      gives="condition"
      subject={model}
      offersUser

      value={block.if}
      problem={problemAt(`${path}.if`)}
      onChange={(formula) => {
        setWanted(true);
        set({ if: formula });
      }}
    />
  );
}

/** One block is open at a time, and the rest are a line each. */
export function BlockList({ blocks, path, types, onChange }: BlockListProps): ReactNode {
  const t = useTranslations("documents.editor");
  const { model, problemAt } = useEditing();
  const [vocabulary, summarize] = [useVocabulary(), useSummary()];
  const [openId, setOpenId] = useState<number>();

  // A new block goes below the open one, and otherwise above the footer.
  function add(type: BlockType): void {
    const block = newBlock(type, vocabulary, model.key);
    const open = blocks.findIndex((one) => idOf(one) === openId);
    const after = open >= 0 ? open : blocks.findLastIndex((one) => !("footer" in one));
    onChange(
      blocks.toSpliced(type === "header" ? 0 : type === "footer" ? blocks.length : after + 1, 0, block),
    );
    setOpenId(idOf(block));
  }
  const trigger = (
    <button type="button" className={LINK}>
      <Plus />
      {t("addBlock")}
    </button>
  );
  return (
    <div className="space-y-1.5">
      <SortableList
        items={blocks.map((block, index) => ({ id: idOf(block), block, index }))}
        nameOf={({ block }) => t(`types.${typeOf(block)}`)}
        onReorder={(items) => onChange(items.map(({ block }) => block))}
        className="divide-y rounded-lg border empty:hidden"
        rowClassName="flex-wrap"
      >
        {({ id, block, index }) => {
          const [type, isOpen, own] = [typeOf(block), id === openId, `${path}.${index}`];
          const [Icon, name] = [blockIcons[type], t(`types.${type}`)];
          const set = (changes: Partial<BlockBlueprint>): void =>
            onChange(blocks.with(index, edited(block, changes)));
          return (
            <>
              <button
                type="button"
                aria-expanded={isOpen}
                className="flex h-9 w-0 flex-1 items-center gap-2 rounded-sm text-start"
                onClick={() => setOpenId(isOpen ? undefined : id)}
              >
                <Icon className="text-muted" />
                <span className={clsx("shrink-0 font-medium", problemAt(own) && "text-danger")}>
                  {name}
                </span>{" "}
                <bdi className="truncate text-muted">{summarize(block)}</bdi>
              </button>
              <IconButton
                icon={X}
                label={t("remove", { name })}
                onClick={() => onChange(blocks.toSpliced(index, 1))}
              />
              {isOpen && (
                <div
                  role="group"
                  aria-label={name}
                  className="min-w-0 basis-full space-y-3 px-2 pt-1 pb-3 sm:px-3"
                >
                  <Controls block={block} path={own} types={types} set={set} />
                  <Condition block={block} path={own} set={set} />
                </div>
              )}
            </>
          );
        }}
      </SortableList>
      <Menu trigger={trigger}>
        {types.map((type) => (
          <MenuItem key={type} icon={blockIcons[type]} onClick={() => add(type)}>
            {t(`types.${type}`)}
          </MenuItem>
        ))}
      </Menu>
    </div>
  );
}
