"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { type Labelled, labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { useViewerLocale } from "../../locale";
import { SortableList } from "../../ui/sortable-list";
import { modelChange } from "../editing/patches";
import { useInstantChange } from "../editing/use-instant-change";

interface DeclaredListProps<Item> {
  model: Model;
  list: "actions" | "automations";
  items: { owner: Model; item: Item }[];
  summary(item: Item): ReactNode;
  /** Stands at the end of each of the model's own. */
  aside?(item: Item): ReactNode;
  onOpen(item: Item): void;
}

const LIST = "divide-y overflow-hidden rounded-lg border";

const PAGES = { actions: "workflow", automations: "automations" };

/** A model's actions or automations, in order. Those that it inherits are edited where they are declared. */
export function DeclaredList<Item extends Labelled>(props: DeclaredListProps<Item>): ReactNode {
  const { model, list, items, summary, aside, onOpen } = props;
  const t = useTranslations("designer.rules");
  const locale = useViewerLocale();
  const inherited = items.filter(({ owner }) => owner.id !== model.id);
  const [own, reorder] = useInstantChange(
    items.filter(({ owner }) => owner.id === model.id).map(({ item }) => ({ id: item.key, item })),
    (reordered) => modelChange({ key: model.key, [list]: reordered.map(({ id }) => ({ key: id })) }),
  );
  return (
    <>
      {inherited.length > 0 && (
        <ul className={LIST}>
          {inherited.map(({ owner, item }) => (
            <li key={item.key} className="bg-panel py-2.5 ps-10 pe-3">
              {summary(item)}
              <a href={`/settings/models/${owner.key}/${PAGES[list]}`} className="link text-xs/6">
                {t("inheritedFrom", { model: labelOf(owner, locale) })}
              </a>
            </li>
          ))}
        </ul>
      )}
      {own.length > 0 && (
        <SortableList
          items={own}
          nameOf={({ item }) => labelOf(item, locale)}
          onReorder={reorder}
          className={LIST}
          rowClassName="ps-1 hover:bg-panel"
        >
          {({ item }) => (
            <>
              <button
                type="button"
                className="min-w-0 flex-1 rounded-md py-2.5 ps-1 pe-3 text-start -outline-offset-2"
                onClick={() => onOpen(item)}
              >
                {summary(item)}
              </button>
              {aside?.(item)}
            </>
          )}
        </SortableList>
      )}
    </>
  );
}
