"use client";

import {
  Bike,
  BookOpen,
  Check,
  Coffee,
  Construction,
  Gauge,
  GraduationCap,
  type LucideIcon,
  Sailboat,
  Truck,
} from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useTransition } from "react";
import type { ExampleKey } from "@/examples";
import { useApi } from "../api";
import { Problems } from "../problems";
import { ScreenHeader } from "../shell/screen-header";
import { tintStyle } from "../ui/badge";
import { Button, buttonStyle } from "../ui/button";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";

export interface Offer {
  key: ExampleKey;
  /** The keys of the models that it adds. */
  models: string[];
  isLoaded: boolean;
  /** Why it cannot be loaded. */
  obstacle?: string;
}

const LOOKS: Record<ExampleKey, [icon: LucideIcon, color: string]> = {
  roastery: [Coffee, "orange"],
  rental: [Construction, "red"],
  publisher: [BookOpen, "purple"],
  club: [Sailboat, "blue"],
  college: [GraduationCap, "green"],
  depot: [Truck, "yellow"],
  workshop: [Gauge, "teal"],
  shops: [Bike, "pink"],
};

interface ChooserProps {
  offers: Offer[];
  /** The home page then shows nothing but the example, and is the best place to meet it. */
  isSiteEmpty: boolean;
}

function ExampleRow({
  offer: { key, models, isLoaded, obstacle },
  isSiteEmpty,
}: {
  offer: Offer;
  isSiteEmpty: boolean;
}): ReactNode {
  const t = useTranslations("examples");
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const [isLeaving, leave] = useTransition();
  const [Icon, color] = LOOKS[key];
  const name = t(`apps.${key}.name`);
  const start = `/m/${models[0]}`;
  const load = async (): Promise<void> => {
    await api("POST", `examples/${key}`);
    toast(t("done", { name }));
    leave(() => {
      router.push(isSiteEmpty ? "/" : start);
      router.refresh();
    });
  };
  return (
    <li className="space-y-3 p-4">
      <div className="flex items-start gap-3 sm:items-center">
        <span style={tintStyle(color)} className="tinted grid size-9 shrink-0 place-items-center rounded-md">
          <Icon />
        </span>
        <div className="min-w-0 flex-1 space-y-0.5">
          <div className="flex flex-wrap items-baseline gap-x-2">
            <h2 className="font-semibold">{name}</h2>
            <span className="text-xs text-muted">{t("models", { count: models.length })}</span>
          </div>
          <p className="text-muted">{t(`apps.${key}.about`)}</p>
          {obstacle && !isLoaded && <p className="text-xs text-warning">{obstacle}</p>}
        </div>
        {isLoaded ? (
          <a href={start} aria-label={t("loadedNamed", { name })} className={buttonStyle("ghost")}>
            <Check className="text-success" />
            {t("loaded")}
          </a>
        ) : (
          <Button
            aria-label={t("loadNamed", { name })}
            disabled={obstacle !== undefined}
            busy={busy || isLeaving}
            onClick={() => run(load)}
          >
            {t("load")}
          </Button>
        )}
      </div>
      <Problems problems={problems} />
    </li>
  );
}

export function ExampleChooser({ offers, isSiteEmpty }: ChooserProps): ReactNode {
  const t = useTranslations("examples");
  return (
    <>
      <ScreenHeader title={t("title")} />
      <div className="overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-4 p-4 md:p-8">
          <p className="text-muted">{t("about")}</p>
          <ul className="divide-y rounded-lg border">
            {offers.map((offer) => (
              <ExampleRow key={offer.key} offer={offer} isSiteEmpty={isSiteEmpty} />
            ))}
          </ul>
        </div>
      </div>
    </>
  );
}
