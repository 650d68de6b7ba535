"use client";

import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import { rightsOf } from "@/lib/access/rights";
import type { Locale } from "@/lib/i18n/locale";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import { sameJson } from "@/lib/json";
import type { Catalog } from "@/lib/models/catalog";
import { type HomeShow, homeShows, type Role } from "@/lib/models/roles";
import type { HomeBlueprint } from "@/lib/schema/blueprint";
import { exportHome } from "@/lib/schema/kinds/role-home";
import { usableParts } from "@/lib/views/usable";
import { useSchemaChange } from "../changes/use-schema-change";
import { useDesigner } from "../designer/designer-context";
import { roleChange } from "../designer/editing/patches";
import { useViewerLocale } from "../locale";
import { Problems } from "../problems";
import { IconButton } from "../ui/button";
import { Select } from "../ui/controls";
import { EditingDialog } from "../ui/editing-dialog";
import { SortableList } from "../ui/sortable-list";
import { HomePreview } from "./home-preview";

interface Offer {
  id: string;
  item: Required<HomeBlueprint>;
  name: string;
  plural: string;
  /** Whether the role's own grants let it see this. */
  isSeen: boolean;
}

const idOf = ({ model, view, show }: HomeBlueprint): string => `${model} ${view} ${show}`;

/** Every shared view's count, and its chart if it has one. */
function offersFor(catalog: Catalog, role: Role, locale: Locale): Offer[] {
  const rights = rightsOf({ catalog, actor: { userId: null, roles: [String(role.id)] } });
  return catalog.models.flatMap((model) =>
    (model.views ?? []).flatMap((view) => {
      const usable = rights.may("read", model) ? usableParts(rights, model, view) : undefined;
      const isListed = usable !== undefined && !(view.filter && !usable.filter);
      return homeShows
        .filter((show) => show === "count" || view.chart)
        .map((show) => {
          const item = { model: model.key, view: view.key, show };
          const isSeen = isListed && (show === "count" || usable.chart !== undefined);
          return {
            id: idOf(item),
            item,
            name: labelOf(view, locale),
            plural: pluralOf(model, locale),
            isSeen,
          };
        });
    }),
  );
}

interface PartProps {
  show: HomeShow;
  chosen: Offer[];
  offers: Offer[];
  onChange(chosen: Offer[]): void;
}

function Part({ show, chosen, offers, onChange }: PartProps): ReactNode {
  const t = useTranslations("roleHome");
  const free = offers.filter((offer) => offer.item.show === show && offer.isSeen && !chosen.includes(offer));
  return (
    <section aria-label={t(`${show}.title`)} className="space-y-1">
      <h3 className="font-semibold">{t(`${show}.title`)}</h3>
      <SortableList items={chosen} nameOf={({ name }) => name} onReorder={onChange} className="-mx-2">
        {(offer) => (
          <>
            <span className="min-w-0 flex-1 truncate">
              <bdi>{offer.name}</bdi>{" "}
              <bdi className={offer.isSeen ? "mx-1 text-xs text-muted" : "mx-1 text-xs text-warning"}>
                {offer.isSeen ? offer.plural : t("unseen")}
              </bdi>
            </span>
            <IconButton
              icon={X}
              label={t("remove", { name: offer.name })}
              onClick={() => onChange(chosen.filter((other) => other !== offer))}
            />
          </>
        )}
      </SortableList>
      <Select
        aria-label={t(`${show}.add`)}
        value=""
        onChange={({ target }) => onChange([...chosen, ...free.filter(({ id }) => id === target.value)])}
      >
        <option value="">{t(free.length > 0 ? `${show}.add` : "noMore")}</option>
        {[...new Set(free.map(({ plural }) => plural))].map((plural) => (
          <optgroup key={plural} label={plural}>
            {free
              .filter((offer) => offer.plural === plural)
              .map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
          </optgroup>
        ))}
      </Select>
    </section>
  );
}

/** Chooses and orders the counts and charts on a role's home page. */
export default function HomeEditor({ role, onClose }: { role: Role; onClose(): void }): ReactNode {
  const t = useTranslations("roleHome");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const { apply, busy, problems } = useSchemaChange();
  const offers = useMemo(() => offersFor(catalog, role, locale), [catalog, role, locale]);
  const [initial] = useState(() => (exportHome(catalog, role) ?? []).map(idOf));
  const [ids, setIds] = useState(initial);
  const chosen = ids.flatMap((id) => offers.find((offer) => offer.id === id) ?? []);
  const partOf = (show: HomeShow): Offer[] => chosen.filter(({ item }) => item.show === show);
  const change = (changed: HomeShow, part: Offer[]): void =>
    setIds(homeShows.flatMap((show) => (show === changed ? part : partOf(show))).map(({ id }) => id));
  const save = (): Promise<void> =>
    apply(
      { blueprint: roleChange({ key: role.key, home: chosen.map(({ item }) => item) }) },
      { onApplied: onClose },
    );
  const isDirty = !sameJson(ids, initial);
  return (
    <EditingDialog
      title={t("title", { name: labelOf(role, locale) })}
      place="wide"
      {...{ isDirty, busy, onClose }}
      onSubmit={isDirty ? save : onClose}
    >
      <Problems problems={problems} />
      <div className="grid gap-6 @3xl:grid-cols-[18rem_minmax(0,1fr)]">
        <div className="min-w-0 space-y-5">
          <p className="text-muted">{t("how")}</p>
          {homeShows.map((show) => (
            <Part
              key={show}
              {...{ show, offers }}
              chosen={partOf(show)}
              onChange={(part) => change(show, part)}
            />
          ))}
        </div>
        <HomePreview items={chosen.flatMap(({ item, isSeen }) => (isSeen ? item : []))} />
      </div>
    </EditingDialog>
  );
}
