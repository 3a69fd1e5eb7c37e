// The stops that the plan serves after they are due, at a price.

import { alarmed, byId, table } from "page/dom.js";
import { windows } from "page/words.js";

/** @typedef {{route: Route, visit: Visit, clock: Clock}} LateVisit */

/** @type {(plan: Plan) => LateVisit[]} */
export const lateVisits = ({ routes }) =>
  routes.flatMap((route) =>
    route.Visits.flatMap((visit, i) => (visit.Late > 0 ? [{ route, visit, clock: route.clocks[i] }] : [])),
  );

/** @type {(day: Day, plan: Plan) => void} */
export function drawLate(day, plan) {
  const visits = lateVisits(plan);
  /** @type {import("page/dom.js").Column<LateVisit>[]} */
  const columns = [
    { title: "Stop", cell: ({ visit }) => day.stops[visit.Stop].id },
    { title: "Vehicle", cell: ({ route }) => route.name },
    { title: "Window", kind: "number", cell: ({ visit }) => windows(day.stops[visit.Stop]) },
    { title: "Start", kind: "number", cell: ({ clock }) => clock.start },
    { title: "Late", kind: "number", cell: ({ clock }) => alarmed(clock.late ?? "", true) },
  ];
  byId("late").hidden = visits.length === 0;
  byId("late-list").replaceChildren(table(columns, visits));
}
