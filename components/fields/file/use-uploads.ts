import { useTranslations } from "next-intl";
import { useEffect, useRef, useState } from "react";
import { type FileValue, fileProblem } from "@/lib/fields/file";
import { limits } from "@/lib/limits";
import type { Problem } from "@/lib/problems";
import { problemsOf, useAcrossSignIn } from "../../api";
import { RetryKeys } from "../../idempotency";
import { useViewerLocale } from "../../locale";
import { useWording } from "../../problems";
import type { InputProps } from "../field-ui";
import { sendFile } from "./send-file";

export interface FilesDraft {
  files: FileValue[];
  /** The form cannot be saved during an upload. */
  isUploading: boolean;
}

export interface Upload {
  key: number;
  name: string;
  progress: number;
  stop: AbortController;
}

export interface Uploads {
  underWay: Upload[];
  /** Why some of the files that were last chosen were not taken. */
  errors: string[];
  add(chosen: File[]): void;
  remove(file: FileValue): void;
}

/** Sends files one after another, so that they join the draft in the order in which they were chosen. */
export function useUploads({ field, value, onChange }: InputProps<FilesDraft>): Uploads {
  const t = useTranslations("common");
  const word = useWording();
  const languages = useViewerLocale().fallbacks.join(",");
  const acrossSignIn = useAcrossSignIn();
  const [keys] = useState(() => new RetryKeys());
  const [underWay, setUnderWay] = useState<Upload[]>([]);
  const [errors, setErrors] = useState<string[]>([]);
  const queue = useRef({ last: Promise.resolve(), count: 0, waiting: new Set<AbortController>() });
  // An upload ends many renders after it began.
  const latest = useRef({ files: value.files, onChange });
  useEffect(() => {
    latest.current = { files: value.files, onChange };
  });
  useEffect(() => {
    const { waiting } = queue.current;
    return () => waiting.forEach((stop) => stop.abort());
  }, []);

  const { settings, label } = field;
  const addError = (message: string): void => setErrors((others) => [...others, message]);
  const refuse = ({ code, params }: Pick<Problem, "code" | "params">): void =>
    addError(word({ code, params: { field: label, ...params } }));
  const publish = (files = latest.current.files): void => {
    latest.current.files = files;
    latest.current.onChange({ files, isUploading: queue.current.waiting.size > 0 });
  };

  const send = async (chosen: File, { key, stop }: Upload): Promise<void> => {
    const onProgress = (progress: number): void =>
      setUnderWay((all) => all.map((one) => (one.key === key ? { ...one, progress } : one)));
    const sent = await acrossSignIn(() =>
      keys.send(chosen.name, `${chosen.size} ${chosen.lastModified}`, (idempotencyKey) =>
        sendFile(chosen, { languages, idempotencyKey, signal: stop.signal, onProgress }),
      ),
    ).catch((error: unknown) => {
      const [problem] = problemsOf(error);
      if (!stop.signal.aborted) addError(`${chosen.name}: ${problem?.message ?? t("offline")}`);
    });
    if (!sent) return finish(stop);
    // The server detects the media type from the bytes, so it can be checked only now.
    const rejection = fileProblem(sent, settings);
    if (rejection) refuse(rejection);
    finish(stop, rejection ? undefined : [...(settings.multiple ? latest.current.files : []), sent]);
  };

  const finish = (stop: AbortController, files?: FileValue[]): void => {
    if (!queue.current.waiting.delete(stop)) return;
    setUnderWay((all) => all.filter((one) => one.stop !== stop));
    publish(files);
  };

  const start = (chosen: File): void => {
    const { current } = queue;
    const upload = { key: (current.count += 1), name: chosen.name, progress: 0, stop: new AbortController() };
    upload.stop.signal.addEventListener("abort", () => finish(upload.stop));
    current.waiting.add(upload.stop);
    setUnderWay((others) => [...others, upload]);
    publish();
    current.last = current.last.then(() => send(chosen, upload));
  };

  return {
    underWay,
    errors,
    remove: ({ id }) => publish(value.files.filter((file) => file.id !== id)),
    add(chosen) {
      setErrors([]);
      const max = settings.multiple ? limits.filesPerField : 1;
      const taken = settings.multiple ? value.files.length + underWay.length : 0;
      if (taken + chosen.length > max) return refuse({ code: "too_many_files", params: { max } });
      for (const file of chosen) {
        const rejection = fileProblem(file, { maxBytes: settings.maxBytes });
        if (rejection) refuse(rejection);
        else start(file);
      }
    },
  };
}
