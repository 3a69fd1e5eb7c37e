// What the views ask of a route's timetable.

/** @typedef {{kind: number, name: string, peak: number, capacity: number | null}} Load */

/** @type {Plan} */
export const noPlan = { distance: 0, cost: 0, forgone: 0, penalties: 0, routes: [], unserved: [], breaches: [] };

/** @param {Route} route */
export const start = (route) => route.Visits[0];

/** @param {Route} route */
export const end = (route) => route.Visits[route.Visits.length - 1];

/** The visits to customers, and to reload. @param {Route} route */
export const served = (route) => route.Visits.slice(1, -1);

/** @param {Route} route */
export const customers = (route) => served(route).filter((visit) => !visit.Reload);

/** The visits of each trip, from the start or a reload to a reload or the end. @type {(route: Route) => Visit[][]} */
export function trips({ Visits }) {
  const ends = Visits.flatMap((visit, i) => (visit.Reload || i === 0 || i === Visits.length - 1 ? [i] : []));
  return ends.slice(1).map((last, i) => Visits.slice(ends[i], last + 1));
}

/** The breaks or rests on the way to a visit. @type {(route: Route, visit: number) => {pause: Pause, clock: PauseClock}[]} */
export const pausesBefore = (route, visit) =>
  (route.Pauses ?? []).flatMap((pause, i) => (pause.Before === visit ? [{ pause, clock: route.pauses[i] }] : []));

/** The kinds of load that a route carries, each with the most that is aboard. @type {(day: Day, route: Route) => Load[]} */
export const loads = (day, route) =>
  route.Aboard.map((aboard, kind) => ({
    kind,
    name: day.loads[kind],
    peak: aboard.reduce((a, b) => Math.max(a, b)),
    capacity: day.fleet.types[route.Type].capacities[kind],
  })).filter(({ peak }) => peak > 0);

/** Whether an amount is more than a vehicle carries, by vrp.Tolerance. @type {(load: Load, amount?: number) => boolean} */
export const overloaded = ({ peak, capacity }, amount = peak) => capacity !== null && amount > capacity + 1e-6;
