// What the map adds to the picked route: the order of its stops, its trips, and the two ends of each shipment.

import { html } from "page/dom.js";
import { arrow } from "page/rules.js";
import { served, trips } from "page/timetable.js";

// A route with more stops than this goes without marks: they would hide it.
const mostMarked = 150;

/** @type {(day: Day, points: L.LatLng[], route: Route, colour: string) => L.Layer[]} */
export function marks(day, points, route, colour) {
  if (served(route).length > mostMarked) return [];
  return [...links(day, points, route), ...tripLabels(points, route, colour), ...badges(day, points, route, colour)];
}

/** @type {(point: L.LatLng, className: string, content: HTMLElement) => L.Marker} */
const marker = (point, className, content) =>
  L.marker(point, {
    icon: L.divIcon({ className, iconSize: [20, 20], html: content }),
    interactive: false,
    keyboard: false,
  });

/** Stops at one place share a badge, and a reload leaves its depot in sight. @type {typeof marks} */
function badges(day, points, route, colour) {
  const stops = served(route).map((visit) => visit.Stop);
  return stops.flatMap((stop, i) => {
    const here = stops.flatMap((other, j) => (points[other].equals(points[stop]) ? [j + 1] : []));
    if (here[0] !== i + 1 || (day.stops[stop].depot && here.every((n) => stops[n - 1] === stop))) return [];
    const those = here.map((number) => day.stops[stops[number - 1]]);
    const attributes = { class: those.some(({ lock }) => lock) ? "badge locked" : "badge", style: `--route:${colour}` };
    return [marker(points[stop], "order", html("b", attributes, [ranges(here), ...new Set(those.map(arrow))]))];
  });
}

/** Each stands halfway along the leg by which its trip sets out. */
function tripLabels(/** @type {L.LatLng[]} */ points, /** @type {Route} */ route, /** @type {string} */ colour) {
  const all = trips(route);
  return all.flatMap(([from, to], i) => {
    if (all.length === 1) return [];
    const middle = L.latLngBounds([points[from.Stop] ?? points[to.Stop], points[to.Stop]]).getCenter();
    return [marker(middle, "trip", html("span", { style: `--route:${colour}` }, [`Trip ${i + 1}`]))];
  });
}

/** A dotted line from each pickup to its delivery. @type {(day: Day, points: L.LatLng[], route: Route) => L.Layer[]} */
const links = (day, points, route) =>
  served(route).flatMap(({ Stop }) => {
    const { shipment } = day.stops[Stop];
    const style = { color: "#8a93a3", weight: 2, dashArray: "1 5", interactive: false };
    return shipment?.pickup ? [L.polyline([points[Stop], points[shipment.other]], style)] : [];
  });

/** Writes rising numbers as "3–5, 9". @param {number[]} numbers */
function ranges(numbers) {
  const firsts = numbers.filter((n) => !numbers.includes(n - 1));
  const lasts = numbers.filter((n) => !numbers.includes(n + 1));
  return firsts.map((first, i) => (first === lasts[i] ? first : `${first}–${lasts[i]}`)).join(", ");
}
