// The card that describes the stop under the pointer.

import { byId, facts, html } from "page/dom.js";
import { ruleFacts } from "page/rules.js";
import { served } from "page/timetable.js";
import { amount, amounts, money, windows } from "page/words.js";

const margin = 14;

/**
 * @param {MouseEvent} pointer
 * @param {Day} day
 * @param {Plan} plan
 * @param {number} index of the stop
 */
export function showTip(pointer, day, plan, index) {
  const tip = byId("tip");
  tip.replaceChildren(html("strong", {}, [day.stops[index].id]), ...describeStop(day, plan, index));
  tip.hidden = false;
  tip.style.left = `${beside(pointer.clientX, tip.offsetWidth, document.documentElement.clientWidth)}px`;
  tip.style.top = `${beside(pointer.clientY, tip.offsetHeight, innerHeight)}px`;
}

/** A stop's place in the plan, and its times and needs. @type {(day: Day, plan: Plan, index: number) => HTMLElement[]} */
export function describeStop(day, plan, index) {
  const stop = day.stops[index];
  const { role, clock } = stop.depot ? { role: "Depot" } : locate(plan, index, stop);
  return [
    html("p", {}, [role]),
    html(
      "dl",
      {},
      facts([
        [stop.windows.length > 1 ? "Windows" : "Window", windows(stop)],
        ["Arrive", clock?.arrival],
        ["Wait", clock?.wait],
        ["Late", clock?.late],
        ["Setup", clock?.setup],
        ["Leave", clock?.departure],
        ["Deliver", amounts(day, stop.deliveries)],
        ["Pick up", amounts(day, stop.pickups)],
        ["Skills", stop.skills?.join(", ")],
        ["Priority", !!stop.priority && amount(stop.priority)],
        ["Prize", !!stop.prize && money(stop.prize)],
        ...ruleFacts(day, stop),
        ...day.columns.map((name, i) => /** @type {[string, string]} */ ([name, stop.extra?.[i]])),
      ]),
    ),
  ];
}

export function hideTip() {
  byId("tip").hidden = true;
}

/** @type {(plan: Plan, index: number, stop: Stop) => {role: string, clock?: Clock}} */
function locate(plan, index, { prize, oneOf }) {
  for (const route of plan.routes) {
    const i = route.Visits.findIndex((visit) => visit.Stop === index);
    if (i >= 0) return { role: `${route.name}, stop ${i} of ${served(route).length}`, clock: route.clocks[i] };
  }
  const reason = plan.unserved.find(({ stop }) => stop === index)?.reason;
  if (!reason && oneOf && plan.routes.length > 0) return { role: "Another of its group is served" };
  return { role: reason ? `${prize ? "Optional, left out" : "Unserved"}: ${reason}` : "On no route" };
}

/**
 * Places a box after the pointer along one axis, or before it where there is no room.
 * @type {(pointer: number, size: number, room: number) => number}
 */
const beside = (pointer, size, room) =>
  pointer + margin + size < room ? pointer + margin : Math.max(0, pointer - margin - size);
