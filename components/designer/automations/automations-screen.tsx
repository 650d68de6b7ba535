"use client";

import { AlarmClock, Bell, Plus, Webhook, Zap } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { AutomationBlueprint } from "@/lib/models/automations";
import type { Model } from "@/lib/models/definitions";
import { exportAutomation } from "@/lib/schema/kinds/automations";
import { useViewerLocale } from "../../locale";
import { Badge } from "../../ui/badge";
import { Button, buttonStyle } from "../../ui/button";
import { EmptyState } from "../../ui/empty-state";
import { Switch } from "../../ui/switch";
import { useDesigner } from "../designer-context";
import { useInstantChange } from "../editing/use-instant-change";
import { useVocabulary } from "../formula/use-vocabulary";
import { ModelHeader } from "../model/model-header";
import { DeclaredList } from "../workflow/declared-list";
import { type Phrasebook, sayingFor } from "../workflow/templates/phrases";
import { AutomationEditor } from "./automation-editor";
import { automationsChange, takenAutomationKeys } from "./automations";
import { Sentence } from "./sentence";
import { BLANK, starter, type StarterName, starterNames } from "./starters";

interface AutomationProps {
  model: Model;
  automation: AutomationBlueprint;
}

const STARTER_ICONS = { tell: Bell, remind: AlarmClock, webhook: Webhook };

function Summary({ model, automation }: AutomationProps): ReactNode {
  const t = useTranslations("workflow.automations");
  const locale = useViewerLocale();
  return (
    <span className="block space-y-0.5 wrap-anywhere">
      <span className="flex items-center gap-2">
        <bdi className="font-semibold">{labelOf(automation, locale)}</bdi>{" "}
        {automation.enabled === false && <Badge>{t("paused")}</Badge>}
      </span>{" "}
      <span className="block text-muted">
        <Sentence model={model} automation={automation} />
      </span>
    </span>
  );
}

function EnabledSwitch({ model, automation }: AutomationProps): ReactNode {
  const t = useTranslations("workflow.automations");
  const locale = useViewerLocale();
  const [isOn, save] = useInstantChange(automation.enabled !== false, (enabled) =>
    automationsChange(model, [{ key: automation.key, enabled }]),
  );
  return (
    <div className="pe-3">
      <Switch label={t("enabled", { name: labelOf(automation, locale) })} isOn={isOn} onChange={save} />
    </div>
  );
}

export function AutomationsScreen({
  modelKey,
  phrasebook,
}: {
  modelKey: string;
  phrasebook: Phrasebook;
}): ReactNode {
  const t = useTranslations("workflow");
  const { catalog, siteLanguage } = useDesigner();
  const vocabulary = useVocabulary();
  const [open, setOpen] = useState<{ start: AutomationBlueprint; isNew: boolean }>();
  const model = catalog.models.find(({ key }) => key === modelKey);
  if (!model) return null;

  const items = catalog
    .familyAutomations(model)
    .filter((owned) => catalog.isA(model, owned.model))
    .map((owned) => ({ owner: owned.model, item: exportAutomation(catalog, owned.automation) }));
  const isEmpty = items.length === 0;
  const startFrom = (name: StarterName): void => {
    const fields = vocabulary(model.key)?.fields ?? [];
    const [taken, say] = [takenAutomationKeys(catalog, model), sayingFor(catalog, siteLanguage, phrasebook)];
    setOpen({ start: starter(name, { catalog, fields, taken, say }), isNew: true });
  };
  const starters = starterNames.map((name) => (
    <Button key={name} icon={STARTER_ICONS[name]} onClick={() => startFrom(name)}>
      {t(`phrases.${name}`)}
    </Button>
  ));
  const add = (
    <Button
      variant={isEmpty ? "ghost" : "primary"}
      icon={Plus}
      onClick={() => setOpen({ start: BLANK, isNew: true })}
    >
      {t("automations.add")}
    </Button>
  );
  return (
    <>
      <ModelHeader model={model} />
      <div className="relative min-h-0 flex-1 overflow-y-auto">
        {isEmpty ? (
          <EmptyState icon={Zap} title={t("automations.empty")} body={t("automations.emptyBody")}>
            {starters}
            {add}
          </EmptyState>
        ) : (
          <div className="max-w-3xl space-y-4 p-4 md:p-6">
            <div className="flex flex-wrap items-center gap-2">
              <h2 className="me-auto text-base font-semibold">{t("automations.title")}</h2>
              <a href="/settings/runs" className={buttonStyle("ghost")}>
                {t("automations.seeRuns")}
              </a>
              {add}
            </div>
            <DeclaredList
              model={model}
              list="automations"
              items={items}
              summary={(automation) => <Summary model={model} automation={automation} />}
              aside={(automation) => <EnabledSwitch model={model} automation={automation} />}
              onOpen={(start) => setOpen({ start, isNew: false })}
            />
            <div className="flex flex-wrap gap-2">{starters}</div>
          </div>
        )}
      </div>
      {open && <AutomationEditor model={model} {...open} onClose={() => setOpen(undefined)} />}
    </>
  );
}
