export function documentAddress(model: string, id: string, key: string, format: "pdf" | "html"): string {
  return `/api/v1/models/${model}/records/${encodeURIComponent(id)}/documents/${key}?format=${format}`;
}
