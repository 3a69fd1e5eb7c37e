// Changes to who serves what, in which order. They judge nothing: that is the server's part.

import { served } from "page/timetable.js";

/** @type {Arrangement} */
export const nothingArranged = { routes: [], lockedStops: [], lockedRoutes: [] };

/** @type {(a: string[], b: string[]) => boolean} */
export const sameList = (a, b) => a.length === b.length && a.every((id, i) => id === b[i]);

/** @type {(arrangement: Arrangement, id: string) => Arrangement["routes"][number] | undefined} */
export const routeWith = ({ routes }, id) => routes.find(({ stops }) => stops.includes(id));

/** @type {(arrangement: Arrangement, vehicle: string) => string[]} */
export const stopsOf = ({ routes }, vehicle) => routes.find((route) => route.vehicle === vehicle)?.stops ?? [];

/** @type {(day: Day, route: Route) => string[]} */
export const idsOn = (day, route) => served(route).map((visit) => day.stops[visit.Stop].id);

/** The plan as the API takes it. @param {Arrangement} arrangement */
export function planFile({ routes }) {
  const plan = { routes: routes.map(({ vehicle, stops }) => ({ vehicle, stops: stops.map((id) => ({ id })) })) };
  return new File([JSON.stringify(plan)], "the plan");
}

/** Takes over the routes of a plan from the server. @type {(old: Arrangement, day: Day, plan: EditedPlan) => Arrangement} */
export function adopt(old, day, plan) {
  const known = new Map(old.routes.map((route) => [route.vehicle, route]));
  const routes = plan.routes.map((route) => {
    const [before, stops] = [known.get(route.vehicle), idsOn(day, route)];
    return before && sameList(before.stops, stops) ? before : { vehicle: route.vehicle, stops };
  });
  const heir = (/** @type {string} */ vehicle) => routes.find(({ stops }) => stops.includes(stopsOf(old, vehicle)[0]));
  return tidy(
    { ...old, routes, lockedRoutes: old.lockedRoutes.flatMap((vehicle) => heir(vehicle)?.vehicle ?? []) },
    day,
  );
}

/** Takes stops off their routes. They keep their locks until `tidy`. @type {(old: Arrangement, ids: string[]) => Arrangement} */
export function without(old, ids) {
  const gone = new Set(ids);
  const routes = old.routes.map((route) =>
    route.stops.some((id) => gone.has(id)) ? { ...route, stops: route.stops.filter((id) => !gone.has(id)) } : route,
  );
  return { ...old, routes };
}

/** Gives a vehicle, which may be idle, another route. @type {(old: Arrangement, vehicle: string, stops: string[]) => Arrangement} */
export function withRoute(old, vehicle, stops) {
  const r = old.routes.findIndex((route) => route.vehicle === vehicle);
  return { ...old, routes: r < 0 ? [...old.routes, { vehicle, stops }] : old.routes.with(r, { vehicle, stops }) };
}

/** Without a gap, the stop goes last. @type {(old: Arrangement, id: string, vehicle: string, gap?: Gap) => Arrangement} */
export function insert(old, id, vehicle, gap) {
  if (gap?.after === id || gap?.before === id) return old;
  const rest = without(old, [id]);
  const stops = stopsOf(rest, vehicle);
  return withRoute(rest, vehicle, stops.toSpliced(gap ? indexOfGap(stops, gap) : stops.length, 0, id));
}

/** A depot can be on a route several times, so it marks no place. @type {(stops: string[], gap: Gap) => number} */
function indexOfGap(stops, { after, before }) {
  const only = (id = "") => (stops.indexOf(id) === stops.lastIndexOf(id) ? stops.indexOf(id) : -1);
  if (after === undefined) return 0;
  if (only(after) >= 0) return only(after) + 1;
  return only(before) >= 0 ? only(before) : stops.length;
}

/** Drops the routes that have no customer, and the locks that hold nothing. @type {(old: Arrangement, day: Day) => Arrangement} */
export function tidy(old, day) {
  const depots = new Set(day.stops.filter(({ depot }) => depot).map(({ id }) => id));
  const routes = old.routes.filter(({ stops }) => stops.some((id) => !depots.has(id)));
  const placed = new Set(old.lockedStops.length > 0 ? routes.flatMap(({ stops }) => stops) : []);
  return {
    routes,
    lockedStops: old.lockedStops.filter((id) => placed.has(id)),
    lockedRoutes: old.lockedRoutes.filter((vehicle) => routes.some((route) => route.vehicle === vehicle)),
  };
}

/** @type {(a: Arrangement, b: Arrangement) => boolean} */
export const sameRoutes = (a, b) =>
  a.routes.length === b.routes.length &&
  a.routes.every(({ vehicle, stops }, r) => vehicle === b.routes[r].vehicle && sameList(stops, b.routes[r].stops));

/** @type {(list: string[], item: string) => string[]} */
export const toggled = (list, item) => (list.includes(item) ? list.filter((other) => other !== item) : [...list, item]);
