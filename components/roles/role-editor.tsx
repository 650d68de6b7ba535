"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { type Labelled, labelOf } from "@/lib/i18n/text";
import { sameJson } from "@/lib/json";
import { ADMIN_ROLE, type Role } from "@/lib/models/roles";
import type { Problem } from "@/lib/problems";
import { useSchemaChange } from "../changes/use-schema-change";
import { useDesigner } from "../designer/designer-context";
import { Naming } from "../designer/naming";
import { patchOf, roleChange } from "../designer/editing/patches";
import { Languages } from "../designer/naming/text-editor";
import { useCheckedChange } from "../designer/editing/use-checked-change";
import { useViewerLocale } from "../locale";
import { Problems } from "../problems";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { EditingDialog } from "../ui/editing-dialog";
import { RemoveButton } from "../ui/remove-button";

const ROLE_PROPERTY = /^roles\.\w+\.(\w+)$/;

function RemoveDialog({ role, onClose }: { role: Role; onClose(): void }): ReactNode {
  const t = useTranslations("roles");
  const router = useRouter();
  const locale = useViewerLocale();
  const { apply, busy, problems } = useSchemaChange();
  const remove = (): Promise<void> =>
    apply(
      { blueprint: roleChange({ key: role.key, remove: true }) },
      { onApplied: () => router.replace("/settings/roles") },
    );
  return (
    <ConfirmDialog
      title={t("removeTitle", { name: labelOf(role, locale) })}
      action={t("removeRole")}
      busy={busy}
      onConfirm={remove}
      onClose={onClose}
    >
      <Problems problems={problems} />
      <p>{t("removeBody")}</p>
    </ConfirmDialog>
  );
}

/** Names a new role, or renames or removes one. */
export function RoleEditor({ role, onClose }: { role?: Role; onClose(): void }): ReactNode {
  const t = useTranslations("roles");
  const router = useRouter();
  const { catalog } = useDesigner();
  const [initial] = useState<Labelled>({ key: role?.key ?? "", label: role?.label });
  const [draft, setDraft] = useState(initial);
  const [isRemoving, setRemoving] = useState(false);

  const taken = [ADMIN_ROLE, ...catalog.roles.map(({ key }) => key)];
  // A blueprint would treat a new role with an existing key as an edit of that role.
  const own: Problem[] =
    !role && catalog.roles.some(({ key }) => key === draft.key)
      ? [{ path: `roles.${draft.key}.key`, code: "key_taken", params: { name: draft.key } }]
      : [];
  const check = useCheckedChange(roleChange(patchOf(role && initial, draft)), ROLE_PROPERTY, own);
  const onSaved = (): void => {
    onClose();
    if (draft.key !== initial.key) router[role ? "replace" : "push"](`/settings/roles/${draft.key}`);
  };

  const removeButton = role && (
    <RemoveButton onClick={() => setRemoving(true)}>{t("removeRole")}</RemoveButton>
  );
  return (
    <EditingDialog
      title={t(role ? "roleSettings" : "newRole")}
      place="center"
      submitLabel={role ? undefined : t("createRole")}
      isDirty={!sameJson(draft, initial)}
      busy={check.busy}
      aside={removeButton}
      onSubmit={() => check.submit(onSaved)}
      onClose={onClose}
    >
      <Languages>
        <Problems problems={check.problemsOutside(["key", "label"])} />
        <Naming
          kind="role"
          value={draft}
          isNew={!role}
          taken={taken}
          keyHelp={t(role ? "renameHelp" : "keyHelp")}
          check={check}
          onChange={(change) => setDraft({ ...draft, ...change })}
        />
      </Languages>
      {isRemoving && role && <RemoveDialog role={role} onClose={() => setRemoving(false)} />}
    </EditingDialog>
  );
}
