/** Call it within the key press or click. Safari lets the text come later only as a promise. */
export async function writeClipboard(text: Promise<string>): Promise<void> {
  if (navigator.clipboard && "ClipboardItem" in window) {
    const blob = text.then((whole) => new Blob([whole], { type: "text/plain" }));
    return navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  }
  // A site on plain HTTP has no `navigator.clipboard`.
  const whole = await text;
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", whole);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!isCopied) throw new Error("The browser refused to copy.");
}
