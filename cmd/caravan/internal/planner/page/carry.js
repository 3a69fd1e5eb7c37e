// Carries a plan over to a day that has changed.

import { count } from "page/words.js";
import { ApiError } from "planner/api.js";
import { nothingArranged, tidy, without } from "planner/arrangement.js";
import { check, days, patiently } from "planner/questions.js";

const mostNamed = 10;

/**
 * Keeps each route but for its stops and its vehicle, if those are gone, and warns of them.
 * @type {(old: Step, draft: Draft, day: Day) => Promise<Step>}
 */
export async function carryOver(old, draft, day) {
  const ids = new Set(day.stops.map(({ id }) => id));
  const gone = [...new Set(old.routes.flatMap(({ stops }) => stops))].filter((id) => !ids.has(id));
  const warnings = gone.length > 0 ? [`the day no longer has ${listed(gone, "stop")}`] : [];
  const moved = elsewhere(days.get(old.draft), day);
  if (moved.length > 0)
    warnings.push(`the plan is kept by id, but the day has another place for ${listed(moved, "stop")}`);
  /** @type {Remarks} */
  const remarks = { of: "change", warnings, notes: [] };
  const step = { ...tidy(without(old, gone), day), draft, remarks, words: "Changed the day, and kept the plan." };
  if (await drivable(step)) return step;
  const routes = await mostDrivable(step, step.routes);
  const lost = step.routes.filter((route) => !routes.includes(route)).map(({ vehicle }) => vehicle);
  warnings.push(`the day now has no vehicle or no road for ${listed(lost, "route")}, whose stops are left unserved`);
  return { ...step, ...tidy({ ...step, routes }, day) };
}

/** The ids that have other coordinates, as happens when rows without ids shift. @type {(old: Day | undefined, day: Day) => string[]} */
function elsewhere(old, day) {
  const places = new Map(old?.stops.map(({ id, x, y }) => [id, `${x},${y}`]));
  return day.stops.filter(({ id, x, y }) => places.has(id) && places.get(id) !== `${x},${y}`).map(({ id }) => id);
}

/**
 * Finds by halving those of some routes that can be driven beside those that are kept already.
 * @type {(step: Step, routes: Step["routes"], kept?: Step["routes"]) => Promise<Step["routes"]>}
 */
async function mostDrivable(step, routes, kept = []) {
  if (await drivable({ ...step, ...nothingArranged, routes: [...kept, ...routes] })) return [...kept, ...routes];
  if (routes.length <= 1) return kept;
  const half = routes.length >> 1;
  return mostDrivable(step, routes.slice(half), await mostDrivable(step, routes.slice(0, half), kept));
}

/** @param {Step} step */
async function drivable(step) {
  try {
    const { plan } = await patiently(() => check(step));
    return !plan.breaches.some(({ rule }) => rule === "over-fleet");
  } catch (error) {
    if (error instanceof ApiError && error.status === 400) return false;
    throw error;
  }
}

/** @type {(names: string[], noun: string) => string} */
const listed = (names, noun) =>
  `${count(names.length, noun)} (${names.slice(0, mostNamed).join(", ")}${names.length > mostNamed ? ", …" : ""})`;
