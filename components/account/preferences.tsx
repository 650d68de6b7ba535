"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { Preferences } from "@/lib/auth/users";
import { productLanguages } from "@/lib/i18n/locale";
import { useApi } from "../api";
import { Problems } from "../problems";
import { readCookie, THEME_COOKIE } from "../shell/cookies";
import { setTheme } from "../shell/theme";
import { useZoneOptions } from "../site/time-zones";
import { Select } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { useBrowserValue } from "../ui/use-browser-value";
import { useAction } from "../use-action";

interface PreferenceProps {
  label: string;
  automatic: string;
  options: [value: string, label: string][];
  saved: string | null | undefined;
  onChange(value: string | null): void;
}

function Preference({ label, automatic, options, saved, onChange }: PreferenceProps): ReactNode {
  // A choice is shown at once, and stays until the saved value next changes.
  const [choice, setChoice] = useState({ saved, value: saved });
  if (choice.saved !== saved) setChoice({ saved, value: saved });
  const choose = (value: string | null): void => {
    setChoice({ saved, value });
    onChange(value);
  };
  return (
    <Labelled label={label}>
      {(control) => (
        <Select
          {...control}
          value={choice.value ?? ""}
          onChange={({ target }) => choose(target.value || null)}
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

/** Language, time zone and theme, each saved as it is chosen. */
export function PreferenceFields({ saved, className }: { saved: Preferences; className: string }): ReactNode {
  const t = useTranslations("userMenu");
  const api = useApi();
  const router = useRouter();
  const { problems, run } = useAction();
  // The server knows nothing of the browser's cookies.
  const isInBrowser = useBrowserValue(() => true, false);
  const zones = useZoneOptions(saved.timeZone ?? "UTC");
  const save = (preferences: Preferences): Promise<void> =>
    run(() => api("PATCH", "me", preferences).then(() => router.refresh()));
  return (
    <>
      <Problems problems={problems} />
      <div className={className}>
        <Preference
          label={t("language")}
          automatic={t("followBrowser")}
          options={Object.entries(productLanguages)}
          saved={saved.language}
          onChange={(language) => save({ language })}
        />
        <Preference
          label={t("timeZone")}
          automatic={t("followBrowser")}
          options={zones}
          saved={saved.timeZone}
          onChange={(timeZone) => save({ timeZone })}
        />
        <Preference
          label={t("theme")}
          automatic={t("followSystem")}
          options={[
            ["light", t("light")],
            ["dark", t("dark")],
          ]}
          saved={isInBrowser ? readCookie(THEME_COOKIE) : undefined}
          onChange={setTheme}
        />
      </div>
    </>
  );
}
