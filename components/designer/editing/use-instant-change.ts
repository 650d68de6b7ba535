import { useRouter } from "next/navigation";
import { startTransition, useOptimistic } from "react";
import { useSavedToast } from "../../changes/use-saved-toast";
import { useSendChange } from "../../changes/use-send-change";
import { refusalToast } from "../../refusal-toast";

/** Shows a new order or setting at once, and puts the old one back if it cannot be saved. */
export function useInstantChange<Value>(
  saved: Value,
  blueprintFor: (value: Value) => unknown,
): [Value, (value: Value) => void] {
  const send = useSendChange();
  const router = useRouter();
  const saySaved = useSavedToast();
  const [shown, show] = useOptimistic(saved);
  const save = (value: Value): void =>
    startTransition(async () => {
      show(value);
      await send({ blueprint: blueprintFor(value) }).then(({ change }) => saySaved(change), refusalToast);
      startTransition(() => router.refresh());
    });
  return [shown, save];
}
