"use client";

import { Blocks, Coffee, Database, Lock, Plus, Upload } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { createElement, type ReactNode } from "react";
import type { Count } from "@/lib/query/count";
import type { ModelSummary } from "@/lib/records/model-view";
import type { Opened } from "@/lib/records/recent";
import { tablesAddress } from "../addresses";
import { useApi } from "../api";
import { RecordCount } from "../list/record-count";
import { Problems } from "../problems";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Link } from "../ui/link";
import { useAction } from "../use-action";
import { byGroup, modelIcon } from "./model-groups";
import { RecentlyOpened } from "./recently-opened";
import { ScreenHeader } from "./screen-header";

type CountedModel = ModelSummary & { count?: Count };

/** The tables that a new site could begin with: some number here, or those of another server. */
export interface Adoptable {
  count?: number;
  link?: string;
}

function Welcome({ adoptable }: { adoptable?: Adoptable }): ReactNode {
  const t = useTranslations("home");
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  return (
    <EmptyState
      icon={Blocks}
      title={t("welcome")}
      body={adoptable?.count ? t("welcomeTables", { count: adoptable.count }) : t("welcomeBody")}
    >
      <div className="grid min-w-56 gap-2">
        {adoptable && (
          <Link href={tablesAddress(adoptable.link)} className={buttonStyle("primary")}>
            <Database />
            {t("adoptTables")}
          </Link>
        )}
        <Link href="/settings/models?new" className={buttonStyle(adoptable ? "secondary" : "primary")}>
          <Plus />
          {t("designModel")}
        </Link>
        <Link href="/import" className={buttonStyle()}>
          <Upload />
          {t("importSpreadsheet")}
        </Link>
        <Button
          icon={Coffee}
          busy={busy}
          onClick={() => run(() => api("POST", "examples/roastery").then(() => router.refresh()))}
        >
          {t("loadExample")}
        </Button>
        <Problems problems={problems} />
      </div>
    </EmptyState>
  );
}

function ModelTile({ model }: { model: CountedModel }): ReactNode {
  return (
    <Link
      href={`/m/${model.key}`}
      className="flex h-full items-center gap-3 rounded-lg border p-3 hover:border-edge hover:bg-panel"
    >
      <span className="grid size-9 shrink-0 place-items-center rounded-md bg-accent-soft text-accent">
        {createElement(modelIcon(model))}
      </span>
      <span className="min-w-0">
        <span className="block truncate font-medium">{model.plural}</span>
        <span className="block truncate text-xs text-muted">
          {model.singleton || !model.count ? model.help : <RecordCount count={model.count} />}
        </span>
      </span>
    </Link>
  );
}

export function Home({
  models,
  opened,
  adoptable,
  isAdministrator,
}: {
  models: CountedModel[];
  opened: Opened[];
  adoptable?: Adoptable;
  isAdministrator: boolean;
}): ReactNode {
  const t = useTranslations("home");
  const nothing = isAdministrator ? (
    <Welcome adoptable={adoptable} />
  ) : (
    <EmptyState icon={Lock} title={t("noAccess")} body={t("noAccessBody")} />
  );
  return (
    <>
      <ScreenHeader title={t("title")} />
      <div className="overflow-y-auto">
        <div className="mx-auto max-w-5xl space-y-7 p-4 md:p-8">
          {models.length === 0 && nothing}
          {byGroup(models).map(([group, members]) => (
            <section key={group}>
              {group && <h2 className="mb-2.5 font-semibold">{group}</h2>}
              <ul className="grid grid-cols-[repeat(auto-fill,minmax(13rem,1fr))] gap-3">
                {members.map((model) => (
                  <li key={model.key}>
                    <ModelTile model={model} />
                  </li>
                ))}
              </ul>
            </section>
          ))}
          <RecentlyOpened records={opened} models={models} />
        </div>
      </div>
    </>
  );
}
