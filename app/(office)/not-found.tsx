export { NotFoundScreen as default } from "@/components/shell/screens";
