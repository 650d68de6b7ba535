import { type Area, eachRecord, MODELS, plainly, RECORD } from "../visits";

/** A PDF's text is compressed, but it is drawn from the same parts as the HTML, and its name is in a header. */
export const documents: Area = {
  telling: {
    [`GET ${RECORD}/documents/[key]`]: (planted) =>
      ["default?format=html", "everything?format=html", "everything"].flatMap((document) =>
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
