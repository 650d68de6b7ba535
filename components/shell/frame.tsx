"use client";

import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { createContext, type MouseEvent, type ReactNode, useEffect, useState } from "react";
import { preload } from "react-dom";
import type { Viewer } from "@/lib/auth/viewer";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { SignedOutContext } from "../api";
import { useSignInAgain } from "../auth/use-sign-in-again";
import { type Packed, unpack } from "../packed";
import { Palette } from "../palette/palette";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { retryImport } from "../ui/retry-import";
import { FOLDS_COOKIE, writeCookie } from "./cookies";
import { type Folds, toggled } from "./navigation/folds";
import type { Navigation, Section } from "./navigation/navigation";
import { useFetched } from "./navigation/use-fetched";
import { Sidebar } from "./sidebar";
import { UnreadProvider } from "./unread";
import { useOfflineNotice } from "./use-offline-notice";
import { useViewOfOtherTabs } from "./use-view-as";
import { ViewAsBanner } from "./view-as-banner";

const SignInDialog = dynamic(() => retryImport(() => import("../auth/sign-in-dialog")), {
  loading: () => null,
});
const Dialog = dynamic(() => retryImport(() => import("../ui/dialog")).then((module) => module.Dialog), {
  loading: () => null,
});

export const FrameContext = createContext({
  isAdministrator: false,
  userId: "",
  /** An administrator is viewing the site as this user. */
  isOnlyLooking: false,
  /** Until the whole navigation has come, only the first ones. */
  models: [] as ModelSummary[],
  openNavigation: (): void => undefined,
});

interface FrameData {
  viewer: Viewer;
  isAdministrator: boolean;
  first: Navigation;
  /** Where the whole navigation is, if `first` is only a part. It changes with the contents, so a browser can keep it. */
  rest?: string;
  folds: Folds;
}

function skipToMain(event: MouseEvent): void {
  event.preventDefault();
  document.getElementById("main")?.focus();
}

/** The sidebar, and the space beside it for a screen. */
export function Frame({ packed, children }: { packed: Packed<FrameData>; children: ReactNode }): ReactNode {
  const { viewer, isAdministrator, first, rest, folds: storedFolds } = unpack(packed);
  if (rest && typeof window === "undefined") preload(rest, { as: "fetch", crossOrigin: "anonymous" });
  const whole = useFetched<Navigation>(rest, viewer.userId);
  const [folds, setFolds] = useState(storedFolds);
  const onToggle = (section: Section): void => {
    const changed = toggled(section, folds);
    setFolds(changed);
    writeCookie(FOLDS_COOKIE, changed.join(""));
  };
  const sidebar = { viewer, isAdministrator, folds, onToggle, ...(whole ?? first) };
  const t = useTranslations("shell");
  const [isNavigating, setNavigating] = useState(false);
  const { readOnly } = viewer;
  const signIn = useSignInAgain(viewer);
  useViewOfOtherTabs();
  useOfflineNotice();

  // Extends the session and its cookie, which rendering a page cannot do.
  useEffect(
    () =>
      void fetch("/api/auth/get-session")
        .then((response) => response.text())
        .catch(() => undefined),
    [],
  );

  return (
    <SignedOutContext value={signIn.ask}>
      <FrameContext
        value={{
          isAdministrator,
          userId: viewer.userId,
          isOnlyLooking: readOnly === true,
          models: sidebar.models,
          openNavigation: () => setNavigating(true),
        }}
      >
        <UnreadProvider>
          <a
            href="#main"
            onClick={skipToMain}
            className="floating fixed inset-s-2 top-2 z-50 px-3 py-2 not-focus:sr-only"
          >
            {t("skip")}
          </a>
          <div className="flex h-dvh flex-col">
            {readOnly && <ViewAsBanner viewer={viewer} />}
            <div className="flex min-h-0 flex-1">
              <aside className="flex w-58 shrink-0 flex-col border-e bg-panel max-md:hidden">
                <Sidebar {...sidebar} withBrand />
              </aside>
              <main id="main" tabIndex={-1} className="flex min-w-0 flex-1 flex-col outline-none">
                <DisabledUntilHydrated>{children}</DisabledUntilHydrated>
              </main>
            </div>
          </div>
          {isNavigating && (
            <Dialog title={t("product")} place="start" onClose={() => setNavigating(false)}>
              <Sidebar {...sidebar} onNavigate={() => setNavigating(false)} />
            </Dialog>
          )}
        </UnreadProvider>
        {!signIn.isAsking && <Palette {...sidebar} />}
        {signIn.isAsking && <SignInDialog email={viewer.email} onClose={signIn.answer} />}
      </FrameContext>
    </SignedOutContext>
  );
}
