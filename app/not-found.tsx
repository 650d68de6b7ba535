// Every address is in the office, which has its own. Next would otherwise write its default into each page.
export default function NotFound(): null {
  return null;
}
