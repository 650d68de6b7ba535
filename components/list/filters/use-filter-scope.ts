import { useEffect, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { DescribedNames } from "@/lib/records/describe/formulas";
import { problemsOf, useApi } from "../../api";
import { askAfter } from "../../ask-after";
import type { Scope } from "../../conditions/scope";

/** What this user's filter of a model can name. Neither is there while it loads. */
export function useFilterScope(modelKey: string): { scope?: Scope; problems?: WordedProblem[] } {
  const api = useApi();
  const [answer, setAnswer] = useState<ReturnType<typeof useFilterScope>>({});
  useEffect(() => {
    return askAfter(0, (signal) =>
      api<{ items: DescribedNames[] }>("GET", `models/${modelKey}/vocabulary`, undefined, signal).then(
        ({ items }) => {
          const byKey = new Map(items.map((names) => [names.key, names]));
          setAnswer({ scope: { vocabulary: (key) => byKey.get(key), subject: modelKey, offersUser: true } });
        },
        (error) => void (signal.aborted || setAnswer({ problems: problemsOf(error) })),
      ),
    );
  }, [api, modelKey]);
  return answer;
}
