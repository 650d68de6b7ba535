const TYPES = ["text/plain", "text/html"] as const;

export type Copied = Record<(typeof TYPES)[number], string>;

/** Call it within the key press or click. Safari lets the text come later only as a promise. */
export async function writeClipboard(copied: Promise<Copied>): Promise<void> {
  if (navigator.clipboard && "ClipboardItem" in window) {
    const blobs = TYPES.map((type) => [type, copied.then((forms) => new Blob([forms[type]], { type }))]);
    return navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  }
  // A site on plain HTTP has no `navigator.clipboard`.
  const forms = await copied;
  const fill = (event: ClipboardEvent): void => {
    for (const type of TYPES) event.clipboardData?.setData(type, forms[type]);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!isCopied) throw new Error("The browser refused to copy.");
}
