import type { ReactNode } from "react";
import { currentViewer, permitted } from "@/app/request";
import { DesignerProvider } from "@/components/designer/designer-context";
import { NoAccessScreen } from "@/components/shell/screens";
import { getCatalog } from "@/lib/schema/apply";
import { settings } from "@/lib/settings";

export default async function DesignerLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const catalog = await permitted(getCatalog(await currentViewer()));
  if (!catalog) return <NoAccessScreen />;
  const { definitions, version, timeZone } = catalog;
  return (
    <DesignerProvider site={{ definitions, version, timeZone, language: settings().language }}>
      {children}
    </DesignerProvider>
  );
}
