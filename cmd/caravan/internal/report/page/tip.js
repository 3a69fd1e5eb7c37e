// The card that describes the stop under the pointer.

import { byId, facts, html } from "page/dom.js";
import { amount } from "page/words.js";

const margin = 14;

/**
 * @param {MouseEvent} pointer
 * @param {Day} day
 * @param {Plan} plan
 * @param {number} index of the stop
 */
export function showTip(pointer, day, plan, index) {
  const stop = day.stops[index];
  const { role, visit } = locate(plan, index);
  const tip = byId("tip");
  tip.replaceChildren(
    html("strong", {}, [stop.id]),
    html("p", {}, [role]),
    html(
      "dl",
      {},
      facts([
        ["Window", stop.window],
        ["Arrive", visit?.clock.arrival],
        ["Wait", visit?.clock.wait],
        ["Leave", visit?.clock.departure],
        ["Demand", stop.demand > 0 && amount(stop.demand)],
        ...day.columns.map((name, i) => /** @type {[string, string]} */ ([name, stop.extra?.[i]])),
      ]),
    ),
  );
  tip.hidden = false;
  tip.style.left = `${beside(pointer.clientX, tip.offsetWidth, document.documentElement.clientWidth)}px`;
  tip.style.top = `${beside(pointer.clientY, tip.offsetHeight, innerHeight)}px`;
}

export function hideTip() {
  byId("tip").hidden = true;
}

/** @type {(plan: Plan, stop: number) => {role: string, visit?: Visit}} */
function locate(plan, stop) {
  if (stop === 0) return { role: "Depot" };
  for (const [r, route] of plan.routes.entries()) {
    const i = route.visits.findIndex((visit) => visit.stop === stop);
    if (i >= 0) return { role: `Route ${r + 1}, stop ${i + 1} of ${route.visits.length - 1}`, visit: route.visits[i] };
  }
  const reason = plan.unserved.find((unserved) => unserved.stop === stop)?.reason;
  return { role: reason ? `Unserved: ${reason}` : "On no route" };
}

/**
 * Places a box after the pointer along one axis, or before it where there is no room.
 * @type {(pointer: number, size: number, room: number) => number}
 */
const beside = (pointer, size, room) =>
  pointer + margin + size < room ? pointer + margin : Math.max(0, pointer - margin - size);
