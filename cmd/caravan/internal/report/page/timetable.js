// What the views ask of a route's timetable.

/** @typedef {{kind: number, name: string, peak: number, capacity: number | null}} Load */

/** @type {Plan} */
export const noPlan = { distance: 0, cost: 0, routes: [], unserved: [], breaches: [] };

/** @param {Route} route */
export const start = (route) => route.Visits[0];

/** @param {Route} route */
export const end = (route) => route.Visits[route.Visits.length - 1];

/** @param {Route} route */
export const customers = (route) => route.Visits.slice(1, -1);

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
