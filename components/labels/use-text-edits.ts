import { useCallback, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Blueprint } from "@/lib/schema/blueprint";
import { useApi } from "../api";
import { useSchemaChange } from "../changes/use-schema-change";
import { useDesigner } from "../designer/designer-context";
import { useAction } from "../use-action";
import { type Edits, patchTexts, type Translatable } from "./texts";

export interface TextEdits {
  edits: Edits;
  isDirty: boolean;
  busy: boolean;
  problems: WordedProblem[];
  type(text: Translatable, tag: string, words: string): void;
  save(): void;
  discard(): void;
}

/** What has been typed and not saved. It is saved as one change, and kept until the server has taken it. */
export function useTextEdits(): TextEdits {
  const api = useApi();
  const { siteLanguage } = useDesigner();
  const reading = useAction();
  const change = useSchemaChange();
  const [edits, setEdits] = useState<Edits>(new Map());
  const busy = reading.busy || change.busy;

  const type = useCallback<TextEdits["type"]>(
    ({ id, words: saved }, tag, words) =>
      setEdits((old) => {
        const typed = { ...old.get(id), [tag]: words };
        // During a save, `saved` is about to be out of date, so changing back to it counts as an edit.
        if (!busy && words === (saved[tag] ?? "")) delete typed[tag];
        const all = new Map(old).set(id, typed);
        if (Object.keys(typed).length === 0) all.delete(id);
        return all;
      }),
    [busy],
  );
  const forgetSent = (): void =>
    setEdits((now) => new Map([...now].filter(([id, typed]) => edits.get(id) !== typed)));

  return {
    edits,
    isDirty: edits.size > 0,
    busy,
    problems: [...reading.problems, ...change.problems],
    type,
    save() {
      if (busy || edits.size === 0) return;
      change.clear();
      reading.run(async () => {
        // A patch made from the page's own copy would bring back what someone has removed or rearranged since.
        const blueprint = patchTexts(await api<Blueprint>("GET", "schema"), siteLanguage, edits);
        await change.apply({ blueprint }, { onApplied: forgetSent });
      });
    },
    discard() {
      reading.clear();
      change.clear();
      setEdits(new Map());
    },
  };
}
