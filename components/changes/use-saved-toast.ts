import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import type { Step } from "@/lib/schema/plan/steps";
import { useApi } from "../api";
import { refusalToast } from "../refusal-toast";
import { toast } from "../ui/toast";
import { needsReview, sendChange } from "./requests";

const MODEL_PAGE = /^(\/m|\/settings\/models)\/(\w+)(.*)$/;
const ROLES = "/settings/roles";

/** Where to navigate if the steps make the current page's address invalid. */
function addressAfter(pathname: string, steps: Step[]): string | undefined {
  for (const { action, role, from } of steps) {
    if (action === "renameRole" && pathname === `${ROLES}/${from}`) return `${ROLES}/${role}`;
    if (action === "removeRole" && pathname === `${ROLES}/${role}`) return ROLES;
  }
  const [, area, key, rest] = MODEL_PAGE.exec(pathname) ?? [];
  const renamed = steps.find(({ action, from }) => action === "renameModel" && from === key);
  if (renamed) return `${area}/${renamed.model}${rest}`;
  const isRemoved = steps.some(({ action, model }) => action === "removeModel" && model === key);
  return isRemoved ? "/settings/models" : undefined;
}

/** Says that a change is saved, and offers to undo it. The toast outlives its screen, so this keeps no state. */
export function useSavedToast(): (change: string | null) => void {
  const t = useTranslations();
  const api = useApi();
  const router = useRouter();
  const undo = async (undoes: string): Promise<void> => {
    const plan = await sendChange(api, { undoes }, { dryRun: true });
    if (needsReview(plan.steps)) return router.push(`/settings/changes?undo=${undoes}`);
    const address = addressAfter(location.pathname, (await sendChange(api, { undoes })).steps);
    toast(t("changes.undoneToast"));
    if (address) router.replace(address);
    router.refresh();
  };
  return (change) =>
    toast(
      t("designer.saved"),
      change ? { label: t("changes.undo"), run: () => void undo(change).catch(refusalToast) } : undefined,
    );
}
