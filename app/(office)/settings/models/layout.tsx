import type { ReactNode } from "react";
import { loadSite } from "@/app/designer-site";
import { permitted } from "@/app/request";
import { DesignerProvider } from "@/components/designer/designer-context";
import { NoAccessScreen } from "@/components/shell/screens";

export default async function DesignerLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const site = await permitted(loadSite());
  return site ? <DesignerProvider site={site}>{children}</DesignerProvider> : <NoAccessScreen />;
}
