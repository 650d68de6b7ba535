import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { Count } from "@/lib/query/count";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { RecordCount } from "../list/footer/record-count";
import { FrameContext } from "../shell/frame";
import { byGroup } from "../shell/model-groups";
import { ModelIcon } from "../shell/model-icon";
import { tiledModels } from "../shell/navigation/navigation";
import { useFetched } from "../shell/navigation/use-fetched";
import { tintStyle } from "../ui/badge";
import { Section } from "./section";

export type CountedModel = ModelSummary & { count?: Count };

function ModelTile({ model }: { model: CountedModel }): ReactNode {
  return (
    <a
      href={`/m/${model.key}`}
      className="flex h-full items-center gap-2 rounded-lg border p-2.5 hover:border-edge hover:bg-panel sm:gap-3 sm:p-3"
    >
      <span
        style={tintStyle(model.color)}
        className="tinted grid size-7 shrink-0 place-items-center rounded-md sm:size-9"
      >
        <ModelIcon model={model} />
      </span>
      <span className="min-w-0">
        <span className="block truncate font-medium">{model.plural}</span>
        <span className="block truncate text-xs text-muted">
          {model.singleton || !model.count ? model.help : <RecordCount count={model.count} />}
        </span>
      </span>
    </a>
  );
}

/** The page has the first tiles. The others are drawn from the navigation, and their counts follow. */
export function ModelTiles({ first, hasMore }: { first: CountedModel[]; hasMore: boolean }): ReactNode {
  const { models: known, userId } = use(FrameContext);
  const counts = new Map(
    useFetched<[string, Count | null][]>(hasMore ? "/navigation/counts" : undefined, userId),
  );
  const others = hasMore
    ? tiledModels(known).filter(({ key }) => !first.some((tile) => tile.key === key))
    : [];
  const models = [
    ...first,
    ...others.map((model) => ({ ...model, count: counts.get(model.key) ?? undefined })),
  ];
  const t = useTranslations("home");
  return byGroup(models).map(([group, members]) => (
    <Section key={group} title={group || t("lists")}>
      <ul className="grid grid-cols-2 gap-3 sm:grid-cols-[repeat(auto-fill,minmax(12rem,1fr))]">
        {members.map((model) => (
          <li key={model.key}>
            <ModelTile model={model} />
          </li>
        ))}
      </ul>
    </Section>
  ));
}
