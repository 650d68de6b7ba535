import type { ReactNode } from "react";
import { bundleNavigation } from "@/app/navigation/bundle";
import { currentModels, currentViewer } from "@/app/request";
import { pack } from "@/components/packed";
import { Frame } from "@/components/shell/frame";
import { firstPart } from "@/components/shell/navigation/navigation";
import { isAdministrator } from "@/lib/access/actor";
import { currentViews } from "./views";

export default async function OfficeLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const viewer = await currentViewer();
  const [models, views] = await Promise.all([currentModels(), currentViews()]);
  const { navigation, version } = bundleNavigation(viewer, models, views);
  const part = firstPart(navigation, `/navigation?v=${version}`);
  return (
    <Frame packed={pack({ viewer, isAdministrator: isAdministrator(viewer), ...part })}>{children}</Frame>
  );
}
