import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { bundleNavigation } from "@/app/navigation/bundle";
import { currentModels, currentViewer } from "@/app/request";
import { pack } from "@/components/packed";
import { FOLDS_COOKIE } from "@/components/shell/cookies";
import { Frame } from "@/components/shell/frame";
import { readFolds } from "@/components/shell/navigation/folds";
import { firstPart } from "@/components/shell/navigation/navigation";
import { isAdministrator } from "@/lib/access/actor";
import { currentViews } from "./views";

export default async function OfficeLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const viewer = await currentViewer();
  const [models, views] = await Promise.all([currentModels(), currentViews()]);
  const { navigation, version } = bundleNavigation(viewer, models, views);
  const folds = readFolds((await cookies()).get(FOLDS_COOKIE)?.value);
  const first = firstPart(navigation, folds);
  const part = { folds, first: first ?? navigation, rest: first && `/navigation?v=${version}` };
  return (
    <Frame packed={pack({ viewer, isAdministrator: isAdministrator(viewer), ...part })}>{children}</Frame>
  );
}
