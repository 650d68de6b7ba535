"use client";

import { Maximize2, X } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { recordAddress } from "../../addresses";
import { useListAddress } from "../../list/controller/list-address";
import type { RecordPanel } from "../../list/controller/use-record-panel";
import { useListShortcuts } from "../../list/shortcuts/use-list-shortcuts";
import { ScreenHeader } from "../../shell/screen-header";
import { IconLink } from "../../ui/icon-link";
import { addressInPanel, closeRecord } from "./form-place";
import { NeighbourLinks } from "./neighbour-links";

interface BarProps {
  model: ModelView;
  record?: RecordData;
  /** The form's own controls. */
  children: ReactNode;
}

/** The bar above a record's page. */
export function PageBar({ model, record, title, children }: BarProps & { title: string }): ReactNode {
  const list = useListAddress(model, { id: record?.id });
  useListShortcuts();
  return (
    <ScreenHeader title={title} parent={model.singleton ? undefined : { ...list, isFetchedAhead: true }}>
      {record && <NeighbourLinks model={model} id={record.id} addressOf={recordAddress} />}
      {children}
    </ScreenHeader>
  );
}

/** The bar above a record that is open beside its list, whose shortcuts reach these links too. */
export function PanelBar({ model, record, panel, children }: BarProps & { panel: RecordPanel }): ReactNode {
  const t = useTranslations("form");
  return (
    <div className="flex h-12 shrink-0 items-center gap-2 border-b ps-2 pe-4">
      <div className="me-auto flex">
        <IconLink
          icon={X}
          label={t("closePanel")}
          href={panel.addressOf(null)}
          aria-keyshortcuts="Escape"
          onClick={() => record && closeRecord(model, record, panel)}
        />
        {record && (
          <>
            <IconLink icon={Maximize2} label={t("openAsPage")} href={recordAddress(record)} />
            <NeighbourLinks model={model} id={record.id} addressOf={(stop) => addressInPanel(panel, stop)} />
          </>
        )}
      </div>
      {children}
    </div>
  );
}
