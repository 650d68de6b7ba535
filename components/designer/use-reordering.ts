import { useRouter } from "next/navigation";
import { startTransition, useOptimistic } from "react";
import { useApi } from "../api";
import { sendChange } from "../changes/requests";
import { useSavedToast } from "../changes/use-saved-toast";
import { refusalToast } from "../refusal-toast";

/** Shows a new order at once, and puts the old one back if it cannot be saved. */
export function useReordering<Item>(
  items: Item[],
  blueprintFor: (items: Item[]) => unknown,
): [Item[], (items: Item[]) => void] {
  const api = useApi();
  const router = useRouter();
  const saySaved = useSavedToast();
  const [shown, show] = useOptimistic(items);
  const reorder = (reordered: Item[]): void =>
    startTransition(async () => {
      show(reordered);
      await sendChange(api, { blueprint: blueprintFor(reordered) }).then(
        ({ change }) => saySaved(change),
        refusalToast,
      );
      startTransition(() => router.refresh());
    });
  return [shown, reorder];
}
