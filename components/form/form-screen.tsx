"use client";

import { Blocks, CornerUpLeft, Ellipsis, Plus, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useState, useTransition } from "react";
import type { ModelView } from "@/lib/records/model-view";
import { useListAddress } from "../list/list-address";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { Button, buttonStyle, IconButton } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Form } from "../ui/form";
import { Link } from "../ui/link";
import { Menu, MenuItem } from "../ui/menu";
import { toast } from "../ui/toast";
import { DeleteDialog } from "./delete-dialog";
import type { FormStart } from "./form-start";
import { LeaveGuard } from "./leave-guard";
import { RecordFields } from "./record-fields";
import { useRecordForm } from "./use-record-form";

interface FormScreenProps {
  model: ModelView;
  start: FormStart;
}

function NoFields({ model }: { model: ModelView }): ReactNode {
  const t = useTranslations("form");
  return (
    <EmptyState icon={Blocks} title={t("noFields")} body={t("noFieldsBody")}>
      {use(FrameContext).isAdministrator && (
        <Link href={`/settings/models/${model.key}`} className={buttonStyle()}>
          {t("addFields")}
        </Link>
      )}
    </EmptyState>
  );
}

function Screen({ model, start, onAnother }: FormScreenProps & { onAnother(): void }): ReactNode {
  const t = useTranslations("form");
  const router = useRouter();
  const list = useListAddress(model.key);
  const editor = useRecordForm(model, start);
  const [isDeleting, setDeleting] = useState(false);
  const [isLeaving, startLeaving] = useTransition();
  const { record } = editor;
  const base = `/m/${model.key}`;

  // The refresh drops the pages that Back would otherwise show as they were before the change.
  const go = (navigate: () => void): void =>
    startLeaving(() => {
      navigate();
      router.refresh();
    });
  const save = async (then: "stay" | "close" | "another"): Promise<void> => {
    const saved = await editor.save();
    if (!saved) return;
    toast(t(record ? "saved" : "created", { title: saved.title }));
    if (then === "close") go(() => router.push(list));
    else if (then === "another") go(() => (start.record ? router.push(`${base}/new`) : onAnother()));
    else if (start.record) router.refresh();
    else go(() => router.replace(`${base}/${saved.id}`));
  };
  const onDeleted = (): void => {
    toast(t("deleted", { title: record?.title ?? "" }));
    go(() => router.replace(list));
  };

  const canAddMore = model.actions.includes("create") && !model.singleton;
  return (
    <Form onSubmit={() => save("stay")}>
      <ScreenHeader
        title={model.singleton ? model.label : (record?.title ?? t("newRecord"))}
        parent={model.singleton ? undefined : { href: list, label: model.plural }}
      >
        {editor.isDirty && <span className="text-xs text-muted max-lg:hidden">{t("unsaved")}</span>}
        {!model.singleton && (
          <>
            <Menu trigger={<IconButton icon={Ellipsis} label={t("more")} />}>
              <MenuItem icon={CornerUpLeft} onClick={() => save("close")}>
                {t("saveAndClose")}
              </MenuItem>
              {canAddMore && (
                <MenuItem icon={Plus} onClick={() => save("another")}>
                  {t("saveAndAdd")}
                </MenuItem>
              )}
              {record && model.actions.includes("delete") && (
                <MenuItem icon={Trash2} danger onClick={() => setDeleting(true)}>
                  {t("delete")}
                </MenuItem>
              )}
            </Menu>
            <Button className="max-md:hidden" onClick={() => save("close")}>
              {t("saveAndClose")}
            </Button>
          </>
        )}
        <Button
          type="submit"
          variant="primary"
          busy={editor.isSaving || isLeaving}
          title={t("saveShortcut")}
          aria-keyshortcuts="Control+S Meta+S"
        >
          {t("save")}
        </Button>
      </ScreenHeader>
      {/* What is typed into a form that is about to be replaced would be lost. */}
      <div inert={isLeaving} className="relative flex-1 overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-6 p-4 pb-28 md:px-8 md:pt-8">
          {model.help && <p className="text-muted">{model.help}</p>}
          {model.fields.length > 0 ? <RecordFields editor={editor} /> : <NoFields model={model} />}
        </div>
      </div>
      {editor.isDirty && !isLeaving && <LeaveGuard />}
      {isDeleting && record && (
        <DeleteDialog record={record} onDeleted={onDeleted} onClose={() => setDeleting(false)} />
      )}
    </Form>
  );
}

export function FormScreen(props: FormScreenProps): ReactNode {
  const [entered, setEntered] = useState(0);
  return <Screen key={entered} {...props} onAnother={() => setEntered(entered + 1)} />;
}
