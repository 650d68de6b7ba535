import { useMemo, useState } from "react";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { languagesInUse } from "./coverage";
import { languageName, writingDirection } from "./languages";
import type { Column } from "./text-row";
import type { Translatable } from "./texts";

export interface Columns {
  /** The site's language, the reader's, those in use, and those added on this visit. */
  tags: string[];
  columns: Column[];
  show(tag: string, isShown: boolean): void;
}

export function useColumns(texts: Translatable[]): Columns {
  const { language } = useViewerLocale();
  const { siteLanguage } = useDesigner();
  const [chosen, setChosen] = useState<ReadonlyMap<string, boolean>>(new Map());
  return useMemo(() => {
    const tags = [...new Set([siteLanguage, language, ...languagesInUse(texts), ...chosen.keys()])];
    return {
      tags,
      columns: tags
        .filter((tag) => chosen.get(tag) ?? true)
        .map((tag) => ({ tag, name: languageName(tag, language), direction: writingDirection(tag) })),
      show: (tag, isShown) => setChosen(new Map(chosen).set(tag, isShown)),
    };
  }, [texts, chosen, language, siteLanguage]);
}
