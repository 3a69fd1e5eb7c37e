// What the list, the timeline and the map of the editor have in common.

import { flag } from "page/breaches.js";
import { html, svg } from "page/dom.js";
import { served } from "page/timetable.js";
import { sentence } from "planner/news.js";

/** The mark of what a search leaves alone. */
export const padlock = () =>
  svg("svg", { class: "padlock", viewBox: "0 0 12 14", role: "img", "aria-label": "Locked:" }, [
    svg("path", { d: "M3.5 6V4a2.5 2.5 0 0 1 5 0v2", fill: "none", stroke: "currentColor", "stroke-width": 1.6 }),
    svg("rect", { x: 1, y: 6, width: 10, height: 7, rx: 1.5, fill: "currentColor" }),
  ]);

/** Where a finger takes up a stop at once. */
export const grip = () => html("i", { class: "grip", "aria-hidden": "true" });

/** @param {string} words */
export const faultLine = (words) => html("span", { class: "fault" }, [flag(), sentence(words)]);

/** The index of the route that serves a stop, or -1. @type {(plan: Plan, stop: number) => number} */
export const routeServing = (plan, stop) =>
  plan.routes.findIndex((route) => served(route).some((v) => v.Stop === stop));

/** The gap on the way to a visit. @type {(day: Day, route: EditedRoute, visit: number) => Target} */
export function gapBefore(day, { vehicle, name, Visits }, visit) {
  const idAt = (/** @type {number} */ i) => (i > 0 && i < Visits.length - 1 ? day.stops[Visits[i].Stop].id : undefined);
  return { vehicle, name, gap: { after: idAt(visit - 1), before: idAt(visit) } };
}

/** @type {(element: Element | null, name: string) => number} */
export const numberIn = (element, name) =>
  Number(element?.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? -1);

/** The stop of a row that a pointer is on. @type {Surface["grab"]} */
export function grabRow(event) {
  const target = /** @type {Element} */ (event.target);
  const stop = numberIn(target.closest(".stop"), "stop");
  return stop < 0 ? undefined : { stop, ready: event.pointerType === "mouse" || target.matches(".grip") };
}

/** Aims above or below the row of a visit. @type {(day: Day, route: EditedRoute, row: Element, y: number) => Target} */
export function aimAtRow(day, route, row, y) {
  const { top, height } = row.getBoundingClientRect();
  const below = y > top + height / 2;
  row.setAttribute("data-aim", below ? "below" : "above");
  return gapBefore(day, route, numberIn(row, "visit") + Number(below));
}

/** Aims at a vehicle as a whole. @type {(element: Element, vehicle: Target) => Target} */
export function aimAtWhole(element, { vehicle, name }) {
  element.setAttribute("data-aim", "whole");
  return { vehicle, name };
}

/** Aims at an idle vehicle, or at the unserved stops. @type {(plan: EditedPlan, over: Element) => Target | undefined} */
export function aimAtSpare(plan, over) {
  const element = over.closest("[data-idle], [data-unserved]");
  return element ? aimAtWhole(element, plan.idle[numberIn(element, "idle")] ?? {}) : undefined;
}

/** @type {(target: Target) => string} */
export function describeTarget({ vehicle, name, gap }) {
  if (!vehicle) return "Leave unserved";
  if (!gap) return `${name}, at its best place`;
  return `${name}, ${gap.after === undefined ? "first" : `after ${gap.after}`}`;
}
