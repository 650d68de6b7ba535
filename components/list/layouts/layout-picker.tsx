"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useState } from "react";
import {
  buildLayout,
  type Layout,
  LAYOUT_SETTINGS,
  type LayoutSetting,
  type LayoutType,
  layoutTypes,
  settingOf,
} from "@/lib/models/layouts";
import type { ModelView } from "@/lib/records/describe/model-view";
import { FrameContext } from "../../shell/frame";
import { Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { fittingFields } from "./fitting";
import { LAYOUTS } from "./registry";
import { suggestLayout } from "./suggest";

interface LayoutPickerProps {
  model: ModelView;
  layout: Layout;
  onChange(layout: Layout): void;
}

function SettingSelect({
  model,
  layout,
  setting,
  onChange,
}: LayoutPickerProps & { setting: LayoutSetting }): ReactNode {
  const t = useTranslations("layouts");
  const fields = fittingFields(model, setting);
  const choose = (key: string): void => {
    const changed = buildLayout(layout.type, ({ name }) =>
      name === setting.name ? key || undefined : settingOf(layout, name),
    );
    if (changed) onChange(changed);
  };
  if (fields.length === 0) return null;
  return (
    <Labelled
      label={t(`settings.${setting.needs === "date" ? (setting.name as "start" | "end") : setting.needs}`)}
    >
      {(control) => (
        <Select
          {...control}
          value={settingOf(layout, setting.name) ?? ""}
          onChange={({ target }) => choose(target.value)}
        >
          {setting.isOptional && <option value="">{t("none")}</option>}
          {fields.map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

/** Chooses a layout and its fields. For a layout that no field fits, it says what to add. */
export default function LayoutPicker({ model, layout, onChange }: LayoutPickerProps): ReactNode {
  const t = useTranslations("layouts");
  const { isAdministrator } = use(FrameContext);
  const [lacking, setLacking] = useState<Exclude<LayoutType, "table">>();
  const choose = (type: LayoutType): void => {
    const suggested = type === layout.type ? layout : suggestLayout(model, type, layout);
    setLacking(suggested || type === "table" ? undefined : type);
    if (suggested && suggested !== layout) onChange(suggested);
  };
  return (
    <div className="space-y-3">
      <div className="grid grid-cols-3 gap-1.5">
        {layoutTypes.map((type) => {
          const Icon = LAYOUTS[type].icon;
          return (
            <button
              key={type}
              type="button"
              aria-pressed={type === layout.type}
              className={clsx(
                "flex min-w-0 flex-col items-center gap-1 rounded-md border px-1 py-2 text-xs hover:bg-hover",
                "aria-pressed:border-accent aria-pressed:bg-accent-soft aria-pressed:text-accent",
                type !== layout.type && !suggestLayout(model, type) && "border-dashed text-muted",
              )}
              onClick={() => choose(type)}
            >
              <Icon />
              {t(`types.${type}`)}
            </button>
          );
        })}
      </div>
      <p role="status" className="text-muted empty:hidden">
        {lacking && (
          <>
            {t(`lacking.${lacking}`)}{" "}
            {isAdministrator && (
              <a className="link underline" href={`/settings/models/${model.key}`}>
                {t("addField")}
              </a>
            )}
          </>
        )}
      </p>
      {!lacking &&
        LAYOUT_SETTINGS[layout.type].map((setting) => (
          <SettingSelect key={setting.name} {...{ model, layout, setting, onChange }} />
        ))}
    </div>
  );
}
