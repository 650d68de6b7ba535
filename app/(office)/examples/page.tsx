import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentViewer } from "@/app/request";
import { ExampleChooser, type Offer } from "@/components/examples/example-chooser";
import { NoAccessScreen } from "@/components/shell/screens";
import { exampleKeys, exampleNamed } from "@/examples";
import { isAdministrator } from "@/lib/access/actor";
import { wordProblem } from "@/lib/i18n/messages";
import { getCatalog } from "@/lib/schema/apply";
import { clashesOf } from "@/lib/schema/example";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("examples"))("title") };
}

export default async function ExamplesPage(): Promise<ReactNode> {
  const [viewer, locale] = [await currentViewer(), await currentLocale()];
  if (!isAdministrator(viewer)) return <NoAccessScreen />;
  const catalog = await getCatalog(viewer);
  const offers = exampleKeys.map((key): Offer => {
    const example = exampleNamed(key);
    const models = example.blueprint.models.map((model) => model.key).filter((model) => model !== "user");
    const [clash] = clashesOf(catalog, example);
    return {
      key,
      models,
      isLoaded: models.every((model) => catalog.models.some((other) => other.key === model)),
      obstacle: clash && wordProblem(clash, locale).message,
    };
  });
  return <ExampleChooser offers={offers} isSiteEmpty={catalog.models.every(({ builtIn }) => builtIn)} />;
}
