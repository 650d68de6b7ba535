import { useRouter } from "next/navigation";
import { startTransition, useOptimistic } from "react";
import { useSavedToast } from "../../changes/use-saved-toast";
import { useSendChange } from "../../changes/use-send-change";
import { refusalToast } from "../../refusal-toast";

/** Shows a new order at once, and puts the old one back if it cannot be saved. */
export function useReordering<Item>(
  items: Item[],
  blueprintFor: (items: Item[]) => unknown,
): [Item[], (items: Item[]) => void] {
  const send = useSendChange();
  const router = useRouter();
  const saySaved = useSavedToast();
  const [shown, show] = useOptimistic(items);
  const reorder = (reordered: Item[]): void =>
    startTransition(async () => {
      show(reordered);
      await send({ blueprint: blueprintFor(reordered) }).then(({ change }) => saySaved(change), refusalToast);
      startTransition(() => router.refresh());
    });
  return [shown, reorder];
}
