// The figures at the head of the page.

import { alarmed, byId, facts, html } from "page/dom.js";
import { leftOut } from "page/unserved.js";
import { amount, distance, money } from "page/words.js";

/** @type {(day: Day, plan: Plan) => void} */
export function drawTotals(day, plan) {
  const { required, optional } = leftOut(day, plan);
  const served = plan.routes.length > 0 ? day.customers - plan.unserved.length : 0;
  const forgone = optional.reduce((sum, { stop }) => sum + (day.stops[stop].prize ?? 0), 0);
  const { hours, breaches } = plan;
  byId("totals").replaceChildren(
    ...facts([
      ["Cost", day.priced && noted(money(plan.cost), forgone > 0 && `with ${money(forgone)} in lost prizes`)],
      ["Vehicles", outOf(plan.routes.length, day.fleet.size)],
      ["Distance", distance(day, plan.distance)],
      ["Duty", hours && noted(hours.duty, `${hours.waiting} waiting`)],
      ["Stops served", outOf(served, day.customers)],
      ["Unserved", tally("#unserved", required.length, true)],
      ["Optional left out", tally("#optional", optional.length, false)],
      ["Rules broken", tally("#breaches", breaches.length, true)],
    ]),
  );
}

/** @type {(figure: string, note: string | false) => HTMLElement} */
const noted = (figure, note) => html("span", {}, [figure, note && html("small", { class: "aside" }, [` ${note}`])]);

/** @type {(part: number, whole: number) => HTMLElement} */
const outOf = (part, whole) =>
  html("span", {}, [amount(part), whole > 0 && html("small", {}, [` of ${amount(whole)}`])]);

/** A count that leads to its list. @type {(href: string, n: number, bad: boolean) => HTMLElement | false} */
const tally = (href, n, bad) => n > 0 && html("a", { href }, [alarmed(amount(n), bad)]);
