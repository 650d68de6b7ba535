import type { ReactNode } from "react";
import { currentModels, currentViewer } from "@/app/request";
import { Frame } from "@/components/shell/frame";
import { isAdministrator } from "@/lib/access/actor";

export default async function OfficeLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const viewer = await currentViewer();
  return (
    <Frame viewer={viewer} isAdministrator={isAdministrator(viewer)} models={await currentModels()}>
      {children}
    </Frame>
  );
}
