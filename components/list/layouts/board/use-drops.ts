import { useTranslations } from "next-intl";
import { useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type RecordData, valueOf, type Values } from "@/lib/records/record";
import type { ActionResult } from "@/lib/workflows/actions";
import type { Setter } from "@/lib/workflows/actions/setters";
import { recordPath } from "../../../addresses";
import { useApi } from "../../../api";
import { refusalToast } from "../../../refusal-toast";
import { errorToast, toast } from "../../../ui/toast";
import { useList } from "../../controller/list-context";
import { useGroupName } from "../groups/group-heading";
import { keyOf } from "../groups/use-groups";
import type { Moves } from "../shared/use-moves";

/** A drop that waits for the user to choose its action, to confirm it or to give its inputs. */
export interface Question {
  record: RecordData;
  setters: Setter[];
  run(setter: Setter, input: Values): Promise<void>;
  close(): void;
}

/** What it means to put a card in the lane of a value. */
export interface Drops {
  /** False if no card of this board could be moved. */
  areOffered: boolean;
  canReach(record: RecordData, value: unknown): boolean;
  /** One that is out of reach is refused with the reason. */
  drop(record: RecordData, value: unknown): void;
  question?: Question;
}

/** The actions that take a record to a value now. Those that are made for it go before those that take any value. */
function leadingTo(setters: Setter[], field: FieldView, record: RecordData, value: unknown): Setter[] {
  const [from, to] = [keyOf(valueOf(record.values, field.key)), keyOf(value)];
  const ready = setters.filter(
    ({ model, action }) => model === record.model && record.actions.includes(action.key),
  );
  const direct = ready.filter(({ changes }) =>
    changes.some((change) => change.to === to && (change.from === undefined || change.from === from)),
  );
  const takesIt = ({ action, input }: Setter): boolean =>
    action.ask.some(
      ({ key, required, settings: { options } }) =>
        key === input && (to === null ? !required : (options?.some((option) => option.key === to) ?? true)),
    );
  return direct.length > 0 ? direct : ready.filter(takesIt);
}

/** An action's inputs, without the one that the lane answers. */
export function openInputs({ action, input }: Setter): Setter["action"]["ask"] {
  return action.ask.filter(({ key }) => key !== input);
}

export function useDrops(field: FieldView, setters: Setter[], moves: Moves): Drops {
  const t = useTranslations();
  const api = useApi();
  const { asOf } = useList();
  const nameOf = useGroupName(field);
  const [question, setQuestion] = useState<Question>();
  const isWritable = !field.readOnly && !field.fixed;
  const isElsewhere = ({ values }: RecordData, value: unknown): boolean =>
    value !== undefined && keyOf(valueOf(values, field.key)) !== keyOf(value);

  const run = (
    record: RecordData,
    value: unknown,
    { action, input: key }: Setter,
    given: Values,
  ): Promise<void> =>
    moves.moveBy(record, { [field.key]: value }, async (version) => {
      const input = key === undefined ? given : { ...given, [key]: value };
      const result = await api<ActionResult>("POST", `${recordPath(record)}/actions/${action.key}`, {
        input,
        version,
      });
      const undo = async (): Promise<void> => {
        await api("POST", `models/${record.model}/bulk/${encodeURIComponent(String(result.undo))}/undo`);
        toast(t("form.actionUndone"));
      };
      return {
        version: result.record?.version,
        message: t("form.actionDone", { action: action.label, title: record.title }),
        undo: result.undo ? undo : undefined,
      };
    });

  return {
    question,
    areOffered: asOf === undefined && (isWritable || setters.length > 0),
    canReach: (record, value) =>
      isElsewhere(record, value) &&
      (moves.canMove(record, field)
        ? value !== null || !field.required
        : leadingTo(setters, field, record, value).length > 0),
    drop(record, value) {
      if (!isElsewhere(record, value)) return;
      const words = { title: record.title, lane: nameOf(value) };
      const ways = moves.canMove(record, field) ? [] : leadingTo(setters, field, record, value);
      const [only] = ways;
      if (!only) {
        // The server knows best why it refuses a save.
        if (isWritable) void moves.move(record, { [field.key]: value }, t("board.moved", words));
        else errorToast(t("board.noAction", words));
      } else if (ways.length === 1 && !only.action.confirm && openInputs(only).length === 0) {
        run(record, value, only, {}).catch(refusalToast);
      } else {
        setQuestion({
          record,
          setters: ways,
          run: (setter, input) => run(record, value, setter, input),
          close: () => setQuestion(undefined),
        });
      }
    },
  };
}
