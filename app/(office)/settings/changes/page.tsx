import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { loadSite } from "@/app/designer-site";
import { currentLocale, currentViewer, type PageProps, permitted, single } from "@/app/request";
import { ChangesScreen } from "@/components/changes/changes-screen";
import { DesignerProvider } from "@/components/designer/designer-context";
import { NoAccessScreen } from "@/components/shell/screens";
import { listChanges } from "@/lib/schema/log";
import { wordSteps } from "@/lib/schema/plan/word-step";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("changes") };
}

function changeNumber(given: string | string[] | undefined): string | undefined {
  return /^[1-9]\d{0,8}$/.exec(single(given) ?? "")?.[0];
}

export default async function ChangesPage({ searchParams }: PageProps): Promise<ReactNode> {
  const query = await searchParams;
  const cursor = changeNumber(query.cursor);
  const page = await permitted(listChanges(await currentViewer(), cursor ? { cursor: Number(cursor) } : {}));
  if (!page) return <NoAccessScreen />;
  const locale = await currentLocale();
  const items = page.items.map((change) => wordSteps(change, locale));
  return (
    <DesignerProvider site={await loadSite()}>
      <ChangesScreen
        key={cursor}
        items={items}
        next={page.next}
        isFirstPage={!cursor}
        asked={changeNumber(query.undo)}
      />
    </DesignerProvider>
  );
}
