"use client";

import { DirectionProvider } from "@base-ui/react/direction-provider";
import { useRouter } from "next/navigation";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { type ReactNode, useEffect, useMemo } from "react";
import { directionOf } from "@/lib/i18n/direction";
import { type Locale, TIME_ZONE_COOKIE } from "@/lib/i18n/locale";
import { LocaleContext } from "../locale";
import { Toaster } from "../ui/toast";
import { readCookie, writeCookie } from "./cookies";
import { LinkFollower } from "./link-follower";

export function Providers({ locale, children }: { locale: Locale; children: ReactNode }): ReactNode {
  const router = useRouter();
  // Every refresh sends an equal object, which should not count as a change.
  const written = JSON.stringify(locale);
  const stable = useMemo((): Locale => JSON.parse(written), [written]);

  useEffect(() => {
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    if (readCookie(TIME_ZONE_COOKIE) === timeZone) return;
    writeCookie(TIME_ZONE_COOKIE, timeZone);
    if (timeZone !== stable.timeZone) router.refresh();
  }, [router, stable.timeZone]);

  return (
    <LocaleContext value={stable}>
      <DirectionProvider direction={directionOf(stable.language)}>
        <NuqsAdapter>{children}</NuqsAdapter>
        <LinkFollower />
        <Toaster />
      </DirectionProvider>
    </LocaleContext>
  );
}
