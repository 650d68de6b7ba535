"use client";

import { arrayMove } from "@dnd-kit/sortable";
import { CornerDownRight, FolderInput, Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import { createElement, type ReactNode, useRef, useState } from "react";
import { translate } from "@/lib/i18n/text";
import { useViewerLocale } from "../../locale";
import { Button, IconButton } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";
import { SortableList } from "../../ui/sortable-list";
import type { Choice } from "./choices";
import { SectionHeading } from "./section-heading";
import {
  fromRows,
  REST,
  type Row,
  rowsOf,
  type Section,
  unusedId,
  withFieldsIn,
  withoutSection,
} from "./sections";

interface SectionListProps {
  sections: Section[];
  fields: Choice[];
  onChange(sections: Section[]): void;
}

export function SectionList({ sections, fields, onChange }: SectionListProps): ReactNode {
  const t = useTranslations("layout");
  const locale = useViewerLocale();
  const adder = useRef<HTMLButtonElement>(null);
  const [naming, setNaming] = useState<string>();
  const fieldOf = ({ field }: Row): Choice | undefined => fields.find(({ id }) => id === field);
  const nameOf = ({ id, label }: Section): string =>
    id === REST ? t("noSection") : translate(label, locale)?.trim() || t("untitled");

  const add = (): void => {
    const id = unusedId(sections);
    onChange(sections.toSpliced(-1, 0, { id, fields: [] }));
    setNaming(id);
  };
  const describe = (rows: Row[], { id }: Row): string | undefined => {
    const section = fromRows(rows).find((candidate) => candidate.fields.includes(id));
    return (
      section &&
      t("place", {
        section: nameOf(section),
        position: section.fields.indexOf(id) + 1,
        count: section.fields.length,
      })
    );
  };

  const heading = (section: Section): ReactNode => {
    const index = sections.indexOf(section);
    return section.id === REST ? (
      <span className="truncate px-2 font-medium text-muted">{nameOf(section)}</span>
    ) : (
      <SectionHeading
        name={nameOf(section)}
        label={section.label}
        isNaming={naming === section.id}
        isFirst={index === 0}
        isLast={index === sections.length - 2}
        onNaming={(isNaming) => setNaming(isNaming ? section.id : undefined)}
        onLabel={(label) => onChange(sections.with(index, { ...section, label }))}
        onMove={(by) => onChange(arrayMove(sections, index, index + by))}
        onRemove={() => {
          onChange(withoutSection(sections, section));
          adder.current?.focus({ preventScroll: true });
        }}
      />
    );
  };
  const fieldRow = ({ id, label, icon }: Choice, home: Section): ReactNode => (
    <>
      {createElement(icon, { className: "ms-1 me-2 text-accent" })}
      <span className="me-auto truncate">{label}</span>
      {sections.length > 1 && (
        <Menu trigger={<IconButton icon={FolderInput} label={t("moveTo", { name: label })} />}>
          {sections
            .filter((section) => section !== home)
            .map((section) => (
              <MenuItem
                key={section.id}
                icon={CornerDownRight}
                onClick={() => onChange(withFieldsIn(sections, section.id, [id]))}
              >
                {nameOf(section)}
              </MenuItem>
            ))}
        </Menu>
      )}
    </>
  );
  return (
    <div className="space-y-1">
      <SortableList
        items={rowsOf(sections)}
        nameOf={(row) => fieldOf(row)?.label ?? row.id}
        isFixed={({ field }) => field === undefined}
        describe={describe}
        onReorder={(rows) => onChange(fromRows(rows))}
        className="divide-y overflow-hidden rounded-lg border"
        rowClassName="h-9 px-1 data-fixed:bg-panel"
      >
        {(row) => {
          const field = fieldOf(row);
          return row.field ? field && fieldRow(field, row.section) : heading(row.section);
        }}
      </SortableList>
      <Button ref={adder} variant="ghost" icon={Plus} onClick={add}>
        {t("addSection")}
      </Button>
    </div>
  );
}
