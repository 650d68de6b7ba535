"use client";

import { ChevronsUpDown, LogOut } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { Preferences } from "@/lib/auth/users";
import type { Viewer } from "@/lib/auth/viewer";
import { productLanguages } from "@/lib/i18n/locale";
import { useApi } from "../api";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { Popover } from "../ui/popover";
import { useAction } from "../use-action";
import { readCookie, THEME_COOKIE, writeCookie } from "./cookies";

interface PreferenceProps {
  label: string;
  automatic: string;
  options: [value: string, label: string][];
  initial: string | null | undefined;
  onChange(value: string | null): void;
}

function Preference({ label, automatic, options, initial, onChange }: PreferenceProps): ReactNode {
  return (
    <Labelled label={label}>
      {(control) => (
        <Select
          {...control}
          defaultValue={initial ?? ""}
          onChange={({ target }) => onChange(target.value || null)}
        >
          <option value="">{automatic}</option>
          {options.map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

function Panel({ viewer }: { viewer: Viewer }): ReactNode {
  const t = useTranslations("userMenu");
  const api = useApi();
  const router = useRouter();
  const { problems, run } = useAction();
  const [zones] = useState(() => [
    ...new Set(["UTC", ...Intl.supportedValuesOf("timeZone"), viewer.timeZone ?? "UTC"]),
  ]);
  const save = (preferences: Preferences): Promise<void> =>
    run(() => api("PATCH", "me", preferences).then(() => router.refresh()));
  const signOut = (): Promise<void> =>
    run(() => api("POST", "/api/auth/sign-out", {}).then(() => location.replace("/login")));
  return (
    <div className="space-y-3">
      <p className="truncate text-muted">{viewer.email}</p>
      <Problems problems={problems} />
      <Preference
        label={t("language")}
        automatic={t("followBrowser")}
        options={Object.entries(productLanguages)}
        initial={viewer.language}
        onChange={(language) => save({ language })}
      />
      <Preference
        label={t("timeZone")}
        automatic={t("followBrowser")}
        options={zones.map((zone) => [zone, zone.replaceAll("_", " ")])}
        initial={viewer.timeZone}
        onChange={(timeZone) => save({ timeZone })}
      />
      <Preference
        label={t("theme")}
        automatic={t("followSystem")}
        options={[
          ["light", t("light")],
          ["dark", t("dark")],
        ]}
        initial={readCookie(THEME_COOKIE)}
        onChange={(theme) => {
          writeCookie(THEME_COOKIE, theme ?? "");
          router.refresh();
        }}
      />
      <Button icon={LogOut} className="w-full" onClick={signOut}>
        {t("signOut")}
      </Button>
    </div>
  );
}

export function UserMenu({ viewer }: { viewer: Viewer }): ReactNode {
  const t = useTranslations("userMenu");
  const trigger = (
    <button
      aria-label={t("open", { name: viewer.name })}
      className="flex h-8 w-full items-center gap-2 rounded-md px-2 hover:bg-hover"
    >
      <span
        aria-hidden
        className="grid size-5.5 shrink-0 place-items-center rounded-full bg-accent-soft text-xs font-semibold text-accent uppercase"
      >
        {[...viewer.name][0]}
      </span>
      <span className="truncate font-medium">{viewer.name}</span>
      <ChevronsUpDown className="ms-auto text-muted" />
    </button>
  );
  return (
    <Popover label={t("title")} trigger={trigger}>
      <Panel viewer={viewer} />
    </Popover>
  );
}
