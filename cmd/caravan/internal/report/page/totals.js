// The figures at the head of the page.

import { byId, facts, html } from "page/dom.js";
import { amount, distance } from "page/words.js";

/** @type {(day: Day, plan: Plan) => void} */
export function drawTotals(day, plan) {
  const served = plan.routes.reduce((sum, route) => sum + route.visits.length - 1, 0);
  const missed = plan.unserved.length;
  byId("totals").replaceChildren(
    ...facts([
      ["Vehicles", outOf(plan.routes.length, day.fleet)],
      ["Distance", distance(day, plan.distance)],
      ["Stops served", outOf(served, day.stops.length - 1)],
      ["Unserved", missed > 0 && html("a", { href: "#unserved" }, [amount(missed)])],
    ]),
  );
}

/** @type {(part: number, whole: number) => HTMLElement} */
const outOf = (part, whole) =>
  html("span", {}, [amount(part), whole > 0 && html("small", {}, [` of ${amount(whole)}`])]);
