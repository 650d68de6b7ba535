"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type ReactNode, useImperativeHandle } from "react";
import type { FileValue } from "@/lib/fields/file";
import type { LayoutOf } from "@/lib/models/layouts";
import { type RecordData, valueOf } from "@/lib/records/record";
import { offeredActions } from "../../../bulk/offered";
import { FilePicture, isPicture, NoPicture } from "../../../fields/file/file-picture";
import { Checkbox } from "../../../ui/controls";
import { useList } from "../../controller/list-context";
import { NoRows } from "../../no-rows";
import { usePlace } from "../../place/use-place";
import type { LayoutProps } from "../layout";
import { RecordCard } from "../shared/record-card";
import { Scroller } from "../shared/scroller";
import { CARDS, onGalleryKey } from "./gallery-keys";

const COVER = "aspect-4/3 w-full rounded-none! [&>svg]:size-6";

/** The first of a record's files that is a picture. */
function Cover({ record, fieldKey }: { record: RecordData; fieldKey: string }): ReactNode {
  const files = [valueOf(record.values, fieldKey) ?? []].flat() as FileValue[];
  const file = files.find(isPicture) ?? files[0];
  return file ? <FilePicture file={file} isLarge className={COVER} /> : <NoPicture className={COVER} />;
}

/** Draws a page of a list as cards with a picture. */
export default function GalleryLayout({ ref }: LayoutProps): ReactNode {
  const t = useTranslations("list");
  const list = useList();
  const { model, records, isLoading, asOf } = list;
  const { image } = list.layout as LayoutOf<"gallery">;
  const selection = offeredActions(model, asOf).length > 0 ? list.selection : undefined;
  const { scroller, focusRecords } = usePlace(list, CARDS);
  useImperativeHandle(ref, () => ({ focusRecords }));

  return (
    <Scroller {...scroller} isLoading={isLoading} className="scroll-p-4">
      {records.length === 0 ? (
        <NoRows />
      ) : (
        <ul
          aria-label={model.plural}
          className="grid grid-cols-[repeat(auto-fill,minmax(10rem,1fr))] gap-3 p-4 sm:grid-cols-[repeat(auto-fill,minmax(13rem,1fr))]"
          onKeyDown={(event) => onGalleryKey(event, selection)}
        >
          {records.map((record, index) => (
            <li key={record.id} className="group relative grid min-w-0">
              <RecordCard
                record={record}
                cover={<Cover record={record} fieldKey={image} />}
                className={clsx(selection?.has(record) && "border-accent! bg-accent-soft!")}
              />
              {selection && (
                <label
                  className={clsx(
                    "absolute inset-s-0 top-0 grid size-9 cursor-pointer place-items-center",
                    selection.count === 0 &&
                      "group-focus-within:opacity-100! group-hover:opacity-100! pointer-fine:opacity-0",
                  )}
                >
                  <Checkbox
                    aria-label={t("tickRow", { title: record.title })}
                    checked={selection.has(record)}
                    onChange={({ nativeEvent }) =>
                      selection.toggle(index, (nativeEvent as MouseEvent).shiftKey)
                    }
                  />
                </label>
              )}
            </li>
          ))}
        </ul>
      )}
    </Scroller>
  );
}
