import { publicRoute } from "@/lib/http/route";
import { icons } from "@/lib/models/icons";
import * as drawings from "./drawings";

/** Only the shapes are kept, so that the page decides their colour and weight. */
const symbols = icons.map(({ name }) => {
  const shapes = drawings[name].replace(/<\/?svg[^>]*>|\n */g, "");
  return `<symbol id="${name}" viewBox="0 0 24 24">${shapes}</symbol>`;
});

const SPRITE = `<svg xmlns="http://www.w3.org/2000/svg"><!-- Lucide, ISC licence -->${symbols.join("")}</svg>`;

/** The models' icons as one sprite, which keeps them out of every page's script. */
export const GET = publicRoute(
  async () =>
    new Response(SPRITE, {
      headers: {
        "content-type": "image/svg+xml",
        "cache-control": "public, max-age=3600, stale-while-revalidate=31536000",
      },
    }),
);
