// The figures at the head of the page.

import { alarmed, byId, facts, html } from "page/dom.js";
import { lateVisits } from "page/late.js";
import { customers } from "page/timetable.js";
import { leftOut } from "page/unserved.js";
import { amount, distance, money } from "page/words.js";

/** @type {(day: Day, plan: Plan) => void} */
export function drawTotals(day, plan) {
  const { required, optional } = leftOut(day, plan);
  const served = new Set(plan.routes.flatMap((route) => customers(route).map((visit) => visit.Stop))).size;
  const wanted = served > 0 ? served + plan.unserved.length : day.customers; // not the rest of a group that is served
  const { hours, breaches, forgone, penalties, lateness } = plan;
  byId("totals").replaceChildren(
    ...facts([
      ["Cost", day.priced && noted(money(plan.cost), forgone > 0 && `with ${money(forgone)} in lost prizes`)],
      ["Penalties", penalties > 0 && noted(money(penalties), "not in the cost")],
      ["Vehicles", outOf(plan.routes.length, day.fleet.size)],
      ["Distance", distance(day, plan.distance)],
      ["Duty", hours && noted(hours.duty, `${hours.waiting} waiting`)],
      ["Overtime", hours?.overtime],
      ["Stops served", outOf(served, wanted)],
      ["Late stops", lateness && noted(tally("#late", lateVisits(plan).length, true), `${lateness} in all`)],
      ["Unserved", tally("#unserved", required.length, true)],
      ["Optional left out", tally("#optional", optional.length, false)],
      ["Rules broken", tally("#breaches", breaches.length, true)],
    ]),
  );
}

/** @type {(figure: import("page/dom.js").Child, note: string | false) => HTMLElement} */
const noted = (figure, note) => html("span", {}, [figure, note && html("small", { class: "aside" }, [` ${note}`])]);

/** @type {(part: number, whole: number) => HTMLElement} */
const outOf = (part, whole) =>
  html("span", {}, [amount(part), whole > 0 && html("small", {}, [` of ${amount(whole)}`])]);

/** A count that leads to its list. @type {(href: string, n: number, bad: boolean) => HTMLElement | false} */
const tally = (href, n, bad) => n > 0 && html("a", { href }, [alarmed(amount(n), bad)]);
