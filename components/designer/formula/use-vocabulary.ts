import { useMemo } from "react";
import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { type Vocabulary, vocabularyOf } from "@/lib/records/describe/vocabulary";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";

/** Everything that the definitions name, because a designer may see it all. */
export function useVocabulary(): Vocabulary {
  const { catalog } = useDesigner();
  const locale = useViewerLocale();
  return useMemo(() => vocabularyOf(rightsOf({ catalog, actor: operator }), locale), [catalog, locale]);
}
