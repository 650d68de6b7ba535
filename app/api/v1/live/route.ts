import { poll } from "@/lib/http/live";
import { json } from "@/lib/http/responses";
import { readingRoute } from "@/lib/http/route";
import * as unread from "../inbox/count/route";
import * as inbox from "../inbox/route";
import * as calendar from "../models/[model]/calendar/route";
import * as pivot from "../models/[model]/pivot/route";
import * as groups from "../models/[model]/groups/route";
import * as comments from "../models/[model]/records/[id]/comments/route";
import * as history from "../models/[model]/records/[id]/history/route";
import * as related from "../models/[model]/records/[id]/related/[relation]/route";
import * as record from "../models/[model]/records/[id]/route";
import * as records from "../models/[model]/records/route";
import * as model from "../models/[model]/route";
import * as summary from "../models/[model]/summary/route";

const handlers = {
  model: model.GET,
  records: records.GET,
  record: record.GET,
  related: related.GET,
  history: history.GET,
  summary: summary.GET,
  groups: groups.GET,
  pivot: pivot.GET,
  calendar: calendar.GET,
  comments: comments.GET,
  inbox: inbox.GET,
  unread: unread.GET,
};

export const GET = readingRoute(async (call) => json({ items: await poll(call, handlers) }));
