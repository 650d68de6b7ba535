import { useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { DescribedNames } from "@/lib/records/describe/formulas";
import { type Api, problemsOf, useApi } from "../../api";
import { askAfter } from "../../ask-after";
import type { Scope } from "../../conditions/scope";

export async function fetchFilterScope(api: Api, modelKey: string, signal?: AbortSignal): Promise<Scope> {
  const path = `models/${modelKey}/vocabulary`;
  const { items } = await api<{ items: DescribedNames[] }>("GET", path, undefined, signal);
  const byKey = new Map(items.map((names) => [names.key, names]));
  return { vocabulary: (key) => byKey.get(key), subject: modelKey, offersUser: true };
}

/** What this user's filter of a model can name. Neither is there while it loads. */
export function useFilterScope(modelKey: string): { scope?: Scope; problems?: WordedProblem[] } {
  const api = useApi();
  const [answer, setAnswer] = useState<ReturnType<typeof useFilterScope>>({});
  useEffect(() => {
    return askAfter(0, (signal) =>
      fetchFilterScope(api, modelKey, signal).then(
        (scope) => setAnswer({ scope }),
        (error) => void (signal.aborted || setAnswer({ problems: problemsOf(error) })),
      ),
    );
  }, [api, modelKey]);
  return answer;
}
