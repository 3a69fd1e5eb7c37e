// A plan to show while the server has not judged it: the order of the stops is right, and changed routes have no times.

import { end, noPlan, start } from "page/timetable.js";
import { idsOn, sameList } from "planner/arrangement.js";

/** @type {EditedPlan} */
export const blank = { ...noPlan, routes: [], idle: [] };

/** Gives the route of a judged plan that is just like an arranged one. @type {(day: Day, plan: EditedPlan) => (vehicle: string, stops: string[]) => EditedRoute | undefined} */
export function twins(day, plan) {
  const routes = new Map(plan.routes.map((route) => [route.vehicle, route]));
  return (vehicle, stops) => {
    const route = routes.get(vehicle);
    return route && sameList(idsOn(day, route), stops) ? route : undefined;
  };
}

/** @type {(day: Day, arrangement: Arrangement, judged: EditedPlan) => EditedPlan} */
export function sketch(day, arrangement, judged) {
  const [indexes, twin] = [new Map(day.stops.map(({ id }, index) => [id, index])), twins(day, judged)];
  const routes = arrangement.routes.map(({ vehicle, stops }) => {
    const known = stops.flatMap((id) => indexes.get(id) ?? []);
    return twin(vehicle, stops) ?? outline(day, judged, vehicle, known);
  });
  const placed = new Set(arrangement.routes.flatMap(({ stops }) => stops));
  const reasons = new Map(judged.unserved.map(({ stop, reason }) => [stop, reason]));
  const fleet = [...judged.routes.map(({ vehicle, name, Type }) => ({ vehicle, name, type: Type })), ...judged.idle];
  return {
    ...judged,
    routes,
    idle: fleet.filter(({ vehicle }) => !routes.some((route) => route.vehicle === vehicle)),
    unserved: day.stops.flatMap(({ id, depot }, stop) =>
      depot || placed.has(id) ? [] : [{ stop, reason: reasons.get(stop) ?? "it is on no route" }],
    ),
    breaches: judged.breaches
      .map((breach) => ({ ...breach, route: routes.indexOf(judged.routes[breach.route]) }))
      .filter(({ route }) => route >= 0),
  };
}

/** @type {(day: Day, judged: EditedPlan, vehicle: string, stops: number[]) => EditedRoute} */
function outline(day, judged, vehicle, stops) {
  const old = judged.routes.find((route) => route.vehicle === vehicle);
  const idle = judged.idle.find((other) => other.vehicle === vehicle);
  const time = judged.routes.length > 0 ? start(old ?? judged.routes[0]).Departure : 0;
  const untimed = { Arrival: time, Start: time, Departure: time, Setup: 0, Distance: 0, Late: 0 };
  const Visits = [
    { ...untimed, Stop: old ? start(old).Stop : -1, Reload: false },
    ...stops.map((Stop) => ({ ...untimed, Stop, Reload: day.stops[Stop].depot === true })),
    { ...untimed, Stop: old ? end(old).Stop : -1, Reload: false },
  ];
  return {
    ...{ Pauses: [], pauses: [], Aboard: [], Trips: 1, Overtime: 0, Distance: 0, Cost: 0, penalties: 0 },
    vehicle,
    name: old?.name ?? idle?.name ?? vehicle,
    Type: old?.Type ?? idle?.type ?? 0,
    Visits,
    clocks: Visits.map(() => ({ arrival: "", start: "", departure: "" })),
    unchecked: true,
  };
}
