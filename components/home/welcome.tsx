import clsx from "clsx";
import { Blocks, Coffee, Database, FileSpreadsheet, type LucideIcon } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { tablesAddress } from "../addresses";
import { Logo } from "../ui/logo";

/** The tables that a new site could adopt: a count of those in this database, or those on a linked server. */
export interface Adoptable {
  count?: number;
  link?: string;
}

interface WayProps {
  href: string;
  icon: LucideIcon;
  title: string;
  body: string;
  isWide?: boolean;
}

function Way({ href, icon: Icon, title, body, isWide }: WayProps): ReactNode {
  const id = useId();
  return (
    <li className={clsx(isWide && "col-span-full")}>
      <a
        href={href}
        aria-labelledby={`${id}-title`}
        aria-describedby={`${id}-body`}
        className={clsx(
          "flex h-full gap-4 rounded-xl border p-5 transition-colors hover:border-accent hover:bg-panel",
          isWide ? "border-accent" : "@xl:flex-col",
        )}
      >
        <span className="grid size-10 shrink-0 place-items-center rounded-lg bg-accent-soft text-accent">
          <Icon className="size-5!" />
        </span>
        <span className="space-y-1">
          <span id={`${id}-title`} className="block text-base font-semibold">
            {title}
          </span>
          <span id={`${id}-body`} className="block text-muted">
            {body}
          </span>
        </span>
      </a>
    </li>
  );
}

/** The ways to begin, for the administrator of a site that has no models. */
export function Welcome({ adoptable }: { adoptable?: Adoptable }): ReactNode {
  const t = useTranslations("home");
  return (
    <div className="@container mx-auto max-w-4xl px-4 py-8 md:px-8 md:py-[12dvh]">
      <div className="mb-8 flex flex-col items-center gap-2 text-center">
        <Logo className="mb-2 size-11" />
        <h2 className="text-2xl font-semibold tracking-tight">{t("welcome")}</h2>
        <p className="max-w-md text-base text-balance text-muted">{t("welcomeBody")}</p>
      </div>
      <ul className="grid gap-3 @xl:grid-cols-3">
        {adoptable && (
          <Way
            isWide
            href={tablesAddress(adoptable.link)}
            icon={Database}
            title={t("adoptTables")}
            body={adoptable.count ? t("welcomeTables", { count: adoptable.count }) : t("adoptLinked")}
          />
        )}
        <Way href="/settings/models?new" icon={Blocks} title={t("designModel")} body={t("designModelBody")} />
        <Way
          href="/import"
          icon={FileSpreadsheet}
          title={t("importSpreadsheet")}
          body={t("importSpreadsheetBody")}
        />
        <Way href="/examples" icon={Coffee} title={t("loadExample")} body={t("loadExampleBody")} />
      </ul>
    </div>
  );
}
