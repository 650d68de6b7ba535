import type { ReactNode } from "react";
import { currentModels, currentViewer } from "@/app/request";
import { pack } from "@/components/packed";
import { Frame } from "@/components/shell/frame";
import { isAdministrator } from "@/lib/access/actor";
import { currentViews } from "./views";

export default async function OfficeLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const viewer = await currentViewer();
  const [models, views] = await Promise.all([currentModels(), currentViews()]);
  const links = views.map(({ id, model, name, shared }) => ({ id, model, name, shared }));
  return (
    <Frame packed={pack({ viewer, isAdministrator: isAdministrator(viewer), models, views: links })}>
      {children}
    </Frame>
  );
}
