"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { RecordPanel } from "../../list/controller/use-record-panel";
import { Trouble } from "../../shell/trouble";
import { buttonStyle } from "../../ui/button";
import { RecordScreen } from "../form-screen";
import type { Opened } from "./load-opened";

/** A record's form in the panel beside a list. */
export default function OpenedRecord({ opened, panel }: { opened: Opened; panel: RecordPanel }): ReactNode {
  const t = useTranslations("form");
  const area = useRef<HTMLDivElement>(null);
  useEffect(() => area.current?.focus(), [opened.id]);
  // The list's next search or page loads the record again. If it has gone by then, what is typed in it must stay.
  const [loaded, setLoaded] = useState(opened);
  if (loaded !== opened && (loaded.id !== opened.id || "model" in opened)) setLoaded(opened);
  return (
    <div ref={area} tabIndex={-1} className="flex min-h-0 flex-1 flex-col outline-none">
      {"model" in loaded ? (
        <RecordScreen
          key={`${loaded.model.key} ${loaded.id}`}
          model={loaded.model}
          start={loaded.start}
          panel={panel}
        />
      ) : (
        <Trouble title={t("failed")} problems={loaded.problems}>
          <a href={panel.addressOf(null)} aria-keyshortcuts="Escape" className={buttonStyle()}>
            {t("closePanel")}
          </a>
        </Trouble>
      )}
    </div>
  );
}
