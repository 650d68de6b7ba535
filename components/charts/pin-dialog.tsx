import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { useApi } from "../api";
import { Problems } from "../problems";
import { Input } from "../ui/controls";
import { EditingDialog } from "../ui/editing-dialog";
import { Labelled } from "../ui/labelled";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";
import { chartOf, type ChartSource } from "./source";

interface PinDialogProps {
  source: ChartSource;
  /** The name to suggest. */
  name: string;
  onClose(): void;
}

export function PinDialog({ source, name, onClose }: PinDialogProps): ReactNode {
  const t = useTranslations("charts");
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const [label, setLabel] = useState(name);
  const pin = async (): Promise<void> => {
    const { model, filter, search } = source;
    await api("POST", "pins", { model, label, filter, search, chart: chartOf(source) });
    toast(t("pinned"), { label: t("showHome"), run: () => router.push("/") });
    onClose();
  };
  return (
    <EditingDialog
      title={t("pin")}
      place="center"
      isDirty={label !== name}
      busy={busy}
      submitLabel={t("confirmPin")}
      onSubmit={() => run(pin)}
      onClose={onClose}
    >
      <Labelled
        label={t("name")}
        help={t("pinHelp")}
        required
        error={problems.find(({ path }) => path === "label")?.message}
      >
        {(control) => (
          <Input {...control} dir="auto" value={label} onChange={({ target }) => setLabel(target.value)} />
        )}
      </Labelled>
      <Problems problems={problems.filter(({ path }) => path !== "label")} />
    </EditingDialog>
  );
}
