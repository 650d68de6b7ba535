"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import type { LoggedChange } from "@/lib/schema/log";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { useApi } from "../api";
import { Problems } from "../problems";
import { useAction } from "../use-action";
import { ChangeSummary } from "./change-summary";

const MAX_SHOWN = 10;

/** The later changes that block an undo, newest first, which is the order to undo them in. */
export function ChangesInTheWay({ numbers }: { numbers: string[] }): ReactNode {
  const t = useTranslations("changes");
  const api = useApi();
  const { problems, run } = useAction();
  const [changes, setChanges] = useState<LoggedChange<WordedStep>[]>([]);
  const find = async (number: string): Promise<LoggedChange<WordedStep>[]> =>
    (
      await api<{ items: LoggedChange<WordedStep>[] }>(
        "GET",
        `schema/changes?limit=1&cursor=${Number(number) + 1}`,
      )
    ).items;
  const load = useEffectEvent(() =>
    run(async () => setChanges((await Promise.all(numbers.slice(-MAX_SHOWN).toReversed().map(find))).flat())),
  );
  useEffect(() => void load(), []);

  return (
    <>
      <Problems problems={problems} />
      {changes.length > 0 && (
        <div className="space-y-2">
          <p>{t("undoFirst", { count: numbers.length })}</p>
          <ul className="divide-y rounded-lg border">
            {changes.map((logged) => (
              <li key={logged.change} className="px-3 py-2.5">
                <ChangeSummary logged={logged} />
              </li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
}
