"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useId, useState } from "react";
import { optionColors } from "@/lib/fields/choice";
import { fold } from "@/lib/i18n/fold";
import type { Appearance } from "@/lib/models/appearance";
import { icons } from "@/lib/models/icons";
import { ModelIcon } from "../../shell/model-icon";
import { tintStyle } from "../../ui/badge";
import { Button } from "../../ui/button";
import { Input } from "../../ui/controls";
import { Popover } from "../../ui/popover";

interface AppearancePickerProps {
  /** What the model has now, be it chosen, inherited or guessed. */
  shown: Appearance;
  isChosen: boolean;
  onChange(change: Partial<Appearance>): void;
}

interface TileProps {
  group: string;
  label: string;
  isPicked: boolean;
  onPick(): void;
  children: ReactNode;
}

/** A radio button, so that the arrow keys move through the tiles and Tab leaves them. */
function Tile({ group, label, isPicked, onPick, children }: TileProps): ReactNode {
  return (
    <label
      title={label}
      className="relative grid h-7 place-items-center rounded-md outline-accent hover:bg-hover has-checked:bg-selected has-focus-visible:outline-2"
    >
      {children}
      <input
        type="radio"
        name={group}
        aria-label={label}
        checked={isPicked}
        className="absolute inset-0 cursor-pointer appearance-none outline-none"
        onChange={onPick}
      />
    </label>
  );
}

function Panel({ shown, isChosen, onChange }: AppearancePickerProps): ReactNode {
  const t = useTranslations();
  const id = useId();
  const [search, setSearch] = useState("");
  const found = icons.filter(({ name, words }) =>
    fold([t(`iconNames.${name}`), name, ...words].join(" ")).includes(fold(search.trim())),
  );
  return (
    <div className="space-y-2">
      <Input
        type="search"
        aria-label={t("appearance.search")}
        placeholder={t("appearance.search")}
        value={search}
        onChange={({ target }) => setSearch(target.value)}
        onKeyDown={({ key }) => key === "Enter" && found[0] && onChange({ icon: found[0].name })}
      />
      <div
        role="radiogroup"
        aria-label={t("appearance.icon")}
        className="grid h-53 grid-cols-9 content-start overflow-y-auto p-0.5"
      >
        {found.map(({ name }) => (
          <Tile
            key={name}
            group={`${id}-icon`}
            label={t(`iconNames.${name}`)}
            isPicked={name === shown.icon}
            onPick={() => onChange({ icon: name })}
          >
            <ModelIcon model={{ ...shown, icon: name }} />
          </Tile>
        ))}
        {found.length === 0 && <p className="col-span-full p-2 text-muted">{t("appearance.nothing")}</p>}
      </div>
      <div
        role="radiogroup"
        aria-label={t("designer.color")}
        className="grid grid-cols-9 border-t px-0.5 pt-2"
      >
        {optionColors.map((color) => (
          <Tile
            key={color}
            group={`${id}-color`}
            label={t(`designer.colors.${color}`)}
            isPicked={color === shown.color}
            onPick={() => onChange({ color })}
          >
            <span style={tintStyle(color)} className="size-3.5 rounded-full bg-(--tint)" />
          </Tile>
        ))}
      </div>
      <Button
        variant="ghost"
        className="w-full"
        disabled={!isChosen}
        onClick={() => onChange({ icon: undefined, color: undefined })}
      >
        {t("appearance.reset")}
      </Button>
    </div>
  );
}

export function AppearancePicker(props: AppearancePickerProps): ReactNode {
  const t = useTranslations("appearance");
  const trigger = (
    <Button>
      <ModelIcon model={props.shown} />
      {t("title")}
    </Button>
  );
  return (
    <div>
      <Popover label={t("title")} trigger={trigger}>
        <Panel {...props} />
      </Popover>
    </div>
  );
}
