import type { Catalog } from "../models/catalog";
import { ADMIN_ROLE, type HomeShow, viewOf } from "../models/roles";
import type { SavedView } from ".";

/** Which views a user's home page counts and draws. */

export interface HomeViews {
  counted: SavedView[];
  /** The charts that their roles put there. */
  arranged: SavedView[];
  /** The charts of other shared views, for a role whose home nobody has arranged. */
  others: SavedView[];
}

const USUAL_COUNTS = 12;
const USUAL_CHARTS = 8;

/** With no filter or search, its count would only repeat its model's tile. */
const narrows = ({ filter, search }: SavedView): boolean => Boolean(filter || search);

/**
 * The user's own views come first, and then each role's, with none twice. It only picks among `views`, which are those
 * that the user may use, so an arrangement can show nothing that their grants do not.
 */
export function homeViews(catalog: Catalog, roleTags: string[], views: SavedView[]): HomeViews {
  const homes = catalog.roles.flatMap(({ id, home }) =>
    home && roleTags.includes(String(id)) ? [home] : [],
  );
  const isUsual =
    homes.length === 0 ||
    roleTags.some(
      (tag) => tag === ADMIN_ROLE || catalog.roles.some(({ id, home }) => String(id) === tag && !home),
    );
  const shared = views.filter((view) => view.shared);
  const showing = (show: HomeShow): SavedView[] => [
    ...new Set(
      homes.flat().flatMap((item) => {
        const [model, view] = [catalog.findModel(item.model), viewOf(catalog, item)];
        return item.show === show
          ? shared.filter((one) => one.model === model?.key && one.id === view?.key)
          : [];
      }),
    ),
  ];
  const [counted, arranged] = [showing("count"), showing("chart").filter(({ chart }) => chart)];
  const own = views.filter((view) => !view.shared && narrows(view)).slice(0, USUAL_COUNTS);
  const usual = isUsual ? shared : [];
  const moreCounts = usual.filter((view) => narrows(view) && !counted.includes(view));
  return {
    counted: [...own, ...counted, ...moreCounts.slice(0, USUAL_COUNTS - own.length)],
    arranged,
    others: usual.filter((view) => view.chart && !arranged.includes(view)).slice(0, USUAL_CHARTS),
  };
}
