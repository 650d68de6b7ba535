import { writeCsv } from "./csv";
import { writeJsonLines } from "./jsonl";
import { writeWorkbook } from "./xlsx";

export const FORMATS = {
  csv: { type: "text/csv; charset=utf-8", write: writeCsv },
  xlsx: { type: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", write: writeWorkbook },
  jsonl: { type: "application/jsonl; charset=utf-8", write: writeJsonLines },
};
