"use client";

import {
  Ellipsis,
  Eye,
  History,
  KeyRound,
  Link2,
  Pencil,
  ShieldOff,
  UserRoundCheck,
  UserRoundX,
} from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { ApiKey } from "@/lib/auth/api-keys";
import type { User } from "@/lib/auth/users/directory";
import type { PasswordLink } from "@/lib/auth/passwords/links";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { KeyList } from "../account/key-list";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { Problems } from "../problems";
import { refusalToast } from "../refusal-toast";
import { useViewAs } from "../shell/use-view-as";
import { IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog, DialogBody } from "../ui/dialog";
import { Menu, MenuItem } from "../ui/menu";
import { retryImport } from "../ui/retry-import";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";
import { LinkDialog } from "./link-dialog";

const HistoryDrawer = dynamic(() => retryImport(() => import("../history/history-drawer")), {
  loading: () => null,
});

type Question = "deactivate" | "turnOffTwoFactor";

interface UserActionsProps {
  user: User;
  isSelf: boolean;
  onEdit(): void;
  onChanged(): void;
}

/** The menu of one user's row, and the dialogs that it opens. */
export function UserActions({ user, isSelf, onEdit, onChanged }: UserActionsProps): ReactNode {
  const t = useTranslations("users");
  const api = useApi();
  const viewAs = useViewAs();
  const { busy, problems, run, clear } = useAction();
  const [{ question, link, keys, history }, show] = useState<{
    question?: Question;
    link?: PasswordLink;
    keys?: ApiKey[];
    history?: { model: ModelView; record: RecordData };
  }>({});
  const { id, name } = user;
  const close = (): void => {
    clear();
    show({});
  };

  const makeLink = (): Promise<void> =>
    api<PasswordLink>("POST", `users/${id}/password-link`).then((made) => show({ link: made }), refusalToast);
  const loadKeys = (): Promise<void> =>
    api<{ items: ApiKey[] }>("GET", `keys?user=${id}`).then(
      ({ items }) => show({ keys: items }),
      refusalToast,
    );
  const loadHistory = (): Promise<void> =>
    Promise.all([
      api<ModelView>("GET", "models/user"),
      api<RecordData>("GET", recordPath({ model: "user", id })),
    ]).then(([model, record]) => show({ history: { model, record } }), refusalToast);
  const activate = (): Promise<void> =>
    api("PATCH", `users/${id}`, { active: true }).then(() => {
      toast(t("activated", { name }));
      onChanged();
    }, refusalToast);
  const confirm = (asked: Question): Promise<void> =>
    run(async () => {
      await (asked === "deactivate"
        ? api("PATCH", `users/${id}`, { active: false })
        : api("DELETE", `users/${id}/two-factor`));
      toast(t(`${asked}.done`, { name }));
      close();
      onChanged();
    });

  return (
    <>
      <Menu trigger={<IconButton icon={Ellipsis} label={t("actions", { name })} />}>
        <MenuItem icon={Pencil} onClick={onEdit}>
          {t("edit")}
        </MenuItem>
        {user.active && !isSelf && (
          <MenuItem icon={Eye} onClick={() => viewAs.start(id)}>
            {t("viewAs")}
          </MenuItem>
        )}
        <MenuItem icon={History} onClick={loadHistory}>
          {t("history")}
        </MenuItem>
        <MenuItem icon={KeyRound} onClick={loadKeys}>
          {t("keys")}
        </MenuItem>
        {user.active && !isSelf && (
          <MenuItem icon={Link2} onClick={makeLink}>
            {t(user.invited ? "inviteAgain" : "resetPassword")}
          </MenuItem>
        )}
        {user.twoFactor && !isSelf && (
          <MenuItem icon={ShieldOff} onClick={() => show({ question: "turnOffTwoFactor" })}>
            {t("turnOffTwoFactor.action")}
          </MenuItem>
        )}
        {user.active ? (
          <MenuItem icon={UserRoundX} danger onClick={() => show({ question: "deactivate" })}>
            {t("deactivate.action")}
          </MenuItem>
        ) : (
          <MenuItem icon={UserRoundCheck} onClick={activate}>
            {t("activate")}
          </MenuItem>
        )}
      </Menu>
      {question && (
        <ConfirmDialog
          title={t(`${question}.title`, { name })}
          action={t(`${question}.action`)}
          busy={busy}
          onConfirm={() => confirm(question)}
          onClose={close}
        >
          <Problems problems={problems} />
          <p>{t(`${question}.body`)}</p>
        </ConfirmDialog>
      )}
      {link && <LinkDialog user={user} link={link} onClose={close} />}
      {history && (
        <HistoryDrawer
          {...history}
          isDirty={false}
          onReverted={() => {
            close();
            onChanged();
          }}
          onClose={close}
        />
      )}
      {keys && (
        <Dialog title={t("keysOf", { name })} onClose={close}>
          <DialogBody>
            <KeyList keys={keys} onRevoked={loadKeys} />
          </DialogBody>
        </Dialog>
      )}
    </>
  );
}
