/** Goes to a page as a click on a link would, so that a form with unsaved changes asks first. */
export function followLink(href: string): void {
  const link = Object.assign(document.createElement("a"), { href });
  document.body.append(link);
  link.click();
  link.remove();
}
