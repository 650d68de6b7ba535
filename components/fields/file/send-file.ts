import type { FileValue } from "@/lib/fields/file";
import type { WordedProblem } from "@/lib/problems";
import { ApiError } from "../../api";

interface Sending {
  languages: string;
  idempotencyKey: string;
  signal: AbortSignal;
  onProgress(fraction: number): void;
}

/** Uses XMLHttpRequest, because `fetch` does not report upload progress. A network error has no `problems`. */
export function sendFile(
  file: File,
  { languages, idempotencyKey, signal, onProgress }: Sending,
): Promise<FileValue> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) return reject(new ApiError(0, []));
    const request = new XMLHttpRequest();
    request.open("POST", "/api/v1/files");
    request.responseType = "json";
    request.setRequestHeader("accept-language", languages);
    request.setRequestHeader("idempotency-key", idempotencyKey);
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / (total || 1));
    request.onloadend = () => {
      if (request.status === 201) return resolve(request.response as FileValue);
      reject(
        new ApiError(request.status, (request.response as { errors?: WordedProblem[] } | null)?.errors ?? []),
      );
    };
    signal.addEventListener("abort", () => request.abort());
    const body = new FormData();
    body.append("file", file);
    request.send(body);
  });
}
