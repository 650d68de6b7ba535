"use client";

import { type ReactNode, useEffect, useState } from "react";
import { parseJson, stringifyJson } from "@/lib/json";
import type { BulkPreview } from "@/lib/records/bulk";
import { useApi } from "../api";
import { askAfter } from "../ask-after";
import { AutomationChoice } from "./automation-choice";
import { type BulkChange, type BulkDialogProps, MAX_AT_ONCE } from "./use-bulk-change";

const TYPING_PAUSE_MS = 600;

interface BulkAutomationsProps extends Pick<BulkDialogProps, "model" | "targets"> {
  change: BulkChange;
  /** The change without its targets, if it is complete enough to be tried. */
  tried?: object;
}

/** A dry run locks its records while it lasts, so a large selection is not tried. */
export function BulkAutomations({ model, targets, change, tried }: BulkAutomationsProps): ReactNode {
  const api = useApi();
  const [outcome, setOutcome] = useState<{ request: string; counts: BulkPreview }>();
  const { plan, busy, automations, setAutomations } = change;
  const isTried = model.automated && tried && automations && !busy && plan && plan.count <= MAX_AT_ONCE;
  const request = isTried ? stringifyJson({ ...tried, ...targets.request }) : undefined;
  useEffect(() => {
    if (!request) return;
    return askAfter(TYPING_PAUSE_MS, async (signal) => {
      const path = `models/${model.key}/bulk?dryRun=true`;
      // The dialog shows a refusal by itself.
      const counts = await api<BulkPreview>("POST", path, parseJson(request), signal).catch(() => undefined);
      if (counts && !signal.aborted) setOutcome({ request, counts });
    });
  }, [api, model.key, request]);

  if (!model.automated) return null;
  const counts = plan?.consequences ? plan : outcome?.request === request ? outcome?.counts : undefined;
  return <AutomationChoice counts={counts} areOn={automations} onChange={setAutomations} />;
}
