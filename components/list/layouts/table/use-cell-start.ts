import { useEffect, useEffectEvent, useState } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { Preview, RecordData } from "@/lib/records/record";
import { recordPath } from "../../../addresses";
import { type Api, useApi } from "../../../api";
import type { FormStart } from "../../../form/form-start";
import { SHAPE } from "../../../form/state/parts";
import { refusalToast } from "../../../refusal-toast";

export interface CellStart {
  model: ModelView;
  start: FormStart;
}

async function loadStart(api: Api, listed: ModelView, row: RecordData): Promise<CellStart> {
  const record = await api<RecordData>("GET", `${recordPath(row)}?${SHAPE}`);
  const model = listed.family.length === 1 ? listed : await api<ModelView>("GET", `models/${record.model}`);
  const { fields } = model.hasStates
    ? await api<Preview>("POST", `models/${record.model}/preview?${SHAPE}`, { id: record.id, values: {} })
    : { fields: {} };
  return { model, start: { record, values: record.values, fields } };
}

/** A row has only some of its record's values, and only the start of the long ones. An editor needs what a form does. */
export function useCellStart(
  listed: ModelView,
  row: RecordData,
  onFailed: () => void,
): CellStart | undefined {
  const api = useApi();
  const [loaded, setLoaded] = useState<CellStart>();
  const giveUp = (error: unknown): void => {
    refusalToast(error);
    onFailed();
  };
  const load = useEffectEvent(() => loadStart(api, listed, row).then(setLoaded, giveUp));
  useEffect(() => void load(), []);
  return loaded;
}
