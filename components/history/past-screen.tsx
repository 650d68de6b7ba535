"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import { inCurrencyOf, type RecordData, valueOf } from "@/lib/records/record";
import { recordAddress } from "../addresses";
import { ReadOnlyField } from "../form/layout/read-only-field";
import { Sections } from "../form/layout/sections";
import { useListAddress } from "../list/controller/list-address";
import { ScreenHeader } from "../shell/screen-header";
import { Badge } from "../ui/badge";
import { PastNotice } from "./past-notice";
import { type PastRelation, PastRows } from "./past-rows";

interface PastScreenProps {
  model: ModelView;
  record: RecordData;
  rows: PastRelation[];
  asOf: string;
  isDeleted: boolean;
}

/** A record as it was at a moment, to be read only. */
export function PastScreen({ model, record, rows, asOf, isDeleted }: PastScreenProps): ReactNode {
  const t = useTranslations("past");
  return (
    <>
      <ScreenHeader title={record.title} parent={useListAddress(model, { id: record.id, isPast: true })}>
        {record.draft && <Badge color="yellow">{t("draft")}</Badge>}
      </ScreenHeader>
      <PastNotice asOf={asOf}>
        <a href={isDeleted ? `/trash?model=${model.key}` : recordAddress(record)} className="link underline">
          {t(isDeleted ? "inTrash" : "backToNow")}
        </a>
      </PastNotice>
      <div tabIndex={0} className="flex-1 overflow-y-auto -outline-offset-2">
        <div className="@container space-y-7 p-4 md:p-8">
          <Sections
            model={model}
            rows={rows.map((some) => (
              <PastRows key={some.relation.key} ownerId={record.id} asOf={asOf} {...some} />
            ))}
          >
            {(field) => (
              <ReadOnlyField
                key={field.id}
                field={inCurrencyOf(record, field)}
                value={valueOf(record.values, field.key)}
              />
            )}
          </Sections>
        </div>
      </div>
    </>
  );
}
