import {
  Blocks,
  Bookmark,
  BookOpen,
  Coffee,
  House,
  Inbox,
  Languages,
  LogOut,
  Monitor,
  Moon,
  Plus,
  Sun,
  Trash2,
  Upload,
  UserRound,
} from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { productLanguages } from "@/lib/i18n/locale";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { useApi } from "../api";
import { refusalToast } from "../refusal-toast";
import { offeredSettings } from "../shell/offered-settings";
import { setTheme } from "../shell/theme";
import { viewAddress } from "../views/address";
import type { Entry, Places } from "./entry";

type Command = Omit<Entry, "key" | "group">;

const onlyIf = (condition: boolean, ...commands: Command[]): Command[] => (condition ? commands : []);

function usePlaces({ isAdministrator, models, views }: Places): Command[] {
  const t = useTranslations();
  const hasTrash = models.some(({ actions, table }) => actions.includes("delete") && !table);
  return [
    // An administrator reaches the users' records through the page of their accounts.
    ...models
      .filter(({ builtIn }) => !(builtIn && isAdministrator))
      .map((model) => ({
        icon: model,
        label: model.singleton ? model.label : model.plural,
        // Orders and invoices may both have "Lines".
        detail: models.some((other) => other !== model && other.plural === model.plural)
          ? model.label
          : model.group,
        aliases: [model.label],
        href: `/m/${model.key}`,
      })),
    ...views.map((view) => ({
      icon: Bookmark,
      label: view.name,
      detail: models.find(({ key }) => key === view.model)?.plural,
      href: viewAddress(view),
    })),
    { icon: House, label: t("shell.home"), href: "/" },
    { icon: Inbox, label: t("inbox.title"), href: "/inbox" },
    ...onlyIf(hasTrash, { icon: Trash2, label: t("shell.trash"), href: "/trash" }),
    ...offeredSettings(isAdministrator, models).map(({ name, icon }) => ({
      icon,
      label: t(`settingsPages.${name}`),
      detail: t("shell.settings"),
      href: `/settings/${name}`,
    })),
    { icon: BookOpen, label: t("reference.title"), href: "/reference" },
  ];
}

function useModelActions({ isAdministrator, models }: Places): Command[] {
  const t = useTranslations("palette");
  const actionsOn = ({ key, label, plural, actions, singleton }: ModelSummary): Command[] => [
    ...onlyIf(actions.includes("create") && !singleton, {
      icon: Plus,
      label: t("newRecord", { model: label }),
      href: `/m/${key}/new`,
    }),
    ...onlyIf(actions.includes("import") && !singleton, {
      icon: Upload,
      label: t("importInto", { model: plural }),
      href: `/import/${key}`,
    }),
    ...onlyIf(isAdministrator, {
      icon: Blocks,
      label: t("editFields", { model: label }),
      href: `/settings/models/${key}`,
    }),
  ];
  return [
    ...onlyIf(
      isAdministrator,
      { icon: Blocks, label: t("newModel"), href: "/settings/models?new" },
      { icon: Upload, label: t("importNew"), href: "/import" },
      { icon: Coffee, label: t("loadExample"), href: "/examples" },
    ),
    ...models.flatMap(actionsOn),
  ];
}

function useOwnActions({ viewer }: Places): Command[] {
  const t = useTranslations("userMenu");
  const api = useApi();
  const router = useRouter();
  const themes = [
    { icon: Sun, label: t("light"), theme: "light" },
    { icon: Moon, label: t("dark"), theme: "dark" },
    { icon: Monitor, label: t("followSystem"), theme: null },
  ];
  const languages = [...Object.entries(productLanguages), [null, t("followBrowser")] as const];
  return [
    ...themes.map(({ theme, ...named }) => ({ ...named, detail: t("theme"), run: () => setTheme(theme) })),
    // When viewing as another user, the preferences and the session would still be the administrator's.
    ...onlyIf(
      !viewer.readOnly,
      ...languages.map(([language, label]) => ({
        icon: Languages,
        label,
        detail: t("language"),
        run: () => api("PATCH", "me", { language }).then(() => router.refresh(), refusalToast),
      })),
      { icon: UserRound, label: t("account"), href: "/account" },
      {
        icon: LogOut,
        label: t("signOut"),
        run: () => api("POST", "/api/auth/sign-out", {}).then(() => location.replace("/login"), refusalToast),
      },
    ),
  ];
}

/** Everywhere that the user may go, and all that they may do, short of opening a record. */
export function useCommands(places: Places): Entry[] {
  const under = (group: Entry["group"], commands: Command[]): Entry[] =>
    commands.map((command, index) => ({ ...command, group, key: `${group} ${index}` }));
  return [
    ...under("places", usePlaces(places)),
    ...under("actions", [...useModelActions(places), ...useOwnActions(places)]),
  ];
}
