import { type Area, eachRecord, MODELS, plainly, RECORD } from "../visits";

/** A PDF's text is compressed, and its fonts' tags look like markers. It has the same parts and name as the HTML. */
export const documents: Area = {
  telling: {
    [`GET ${RECORD}/documents/[key]`]: (planted) =>
      ["default?format=html", "everything?format=html"].flatMap((document) =>
        eachRecord(`/documents/${document}`)(planted),
      ),
  },
  administrative: {
    [`POST ${MODELS}/[model]/document-preview`]: ({ store, ids }) => [
      [`${MODELS}/${store}_sale/document-preview`, { document: { key: "everything" }, id: ids.sale }],
    ],
  },
  silent: plainly("GET /settings/models/[model]/documents"),
};
