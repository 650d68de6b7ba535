import { route } from "@/lib/http/route";
import { refusal } from "@/lib/problems";

const unknown = route(() => Promise.reject(refusal(404, "no_such_route")));

export { unknown as DELETE, unknown as GET, unknown as PATCH, unknown as POST, unknown as PUT };
