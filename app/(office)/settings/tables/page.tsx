import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { loadSite } from "@/app/designer-site";
import { currentLocale, currentViewer, type PageProps, problemsBehind, single } from "@/app/request";
import { DesignerProvider } from "@/components/designer/designer-context";
import { NoAccessScreen } from "@/components/shell/screens";
import { TablesScreen } from "@/components/tables/tables-screen";
import { isAdministrator } from "@/lib/access/actor";
import { linkNames, surveyTables } from "@/lib/schema/adopt/survey";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("tables") };
}

export default async function TablesPage({ searchParams }: PageProps): Promise<ReactNode> {
  const viewer = await currentViewer();
  if (!isAdministrator(viewer)) return <NoAccessScreen />;
  const link = single((await searchParams).link)?.toLowerCase() || undefined;
  const found = await surveyTables(viewer, link, await currentLocale()).then(
    ({ items }) => ({ tables: items, problems: [] }),
    async (error) => ({ tables: [], problems: await problemsBehind(error) }),
  );
  return (
    <DesignerProvider site={await loadSite()}>
      <TablesScreen key={link} link={link} links={linkNames(viewer)} {...found} />
    </DesignerProvider>
  );
}
