// The map as the editor has it: stops are taken from their dots, and put down on a leg or on another route's stop.

import { flag } from "page/breaches.js";
import { byId, html, theme } from "page/dom.js";
import { RouteMap } from "page/map.js";
import { routeColour, routeNumber } from "page/palette.js";
import { offerStreets } from "page/streets.js";
import { customers } from "page/timetable.js";
import { gapBefore, routeServing } from "planner/parts.js";

// How near a pointer must be, in pixels.
const reach = { mouse: 9, finger: 18, leg: 22 };
// With more stops in sight than this, a quick drag pans the map unless it begins on the picked route.
const mostReady = 2500;
// More marks than these would hide the routes.
const mostNumbered = () => Math.min(60, innerWidth / 16);
const mostFlagged = 100;

/** @typedef {{r: number, visit: number, path: L.Point[]}} Leg the way to a visit, on the screen */
/** @typedef {{stop: number, className: string, content: HTMLElement}} Sign */

/** @implements {Surface} */
export class Atlas {
  element = byId("map");
  /** @type {RouteMap | undefined} */
  map;
  /** By their looks. Those that stay are not made again, which is slow. @type {Map<string, L.Marker>} */
  #signs = new Map();
  #preview = L.layerGroup();
  /** What is on the screen, kept while a stop is carried. @type {{dots: L.Point[], legs: Leg[]} | undefined} */
  #screen;

  /** @param {import("planner/board.js").Board} board */
  constructor(board) {
    this.board = board;
  }

  /** @param {Day} day */
  open(day) {
    this.map?.leaflet.remove();
    this.#signs.clear();
    byId("atlas").hidden = day.geometry === "none";
    byId("streets-tool").hidden = true;
    this.map = day.geometry === "none" ? undefined : new RouteMap(day, (route) => this.board.toggle(route));
    if (!this.map) return;
    const { leaflet } = this.map;
    this.map.dimmed = 0.45; // the other routes are where a stop may go
    leaflet.zoomControl.setPosition("topright");
    leaflet.addLayer(this.#preview);
    leaflet.on("moveend", () => {
      this.#screen = undefined;
    });
    if (day.geometry === "sphere") offerStreets(leaflet);
  }

  draw() {
    this.map?.draw(this.board.scene.plan);
  }

  /** @param {number} picked */
  pick(picked) {
    this.map?.pick(picked);
    this.mark();
  }

  /** Numbers the routes, flags the stops that break rules, and rings the selected one. */
  mark() {
    const [{ scene, picked, selected }, { map }] = [this.board, this];
    if (!map) return;
    /** @type {Sign[]} */
    const signs = [...routeSigns(scene, picked), ...breachSigns(scene)];
    if (selected >= 0) signs.push({ stop: selected, className: "selected", content: html("i") });
    const old = this.#signs;
    this.#signs = new Map();
    for (const sign of signs) {
      const look = [sign.stop, sign.content.outerHTML].join();
      this.#signs.set(look, old.get(look) ?? this.#marker(map, sign));
      old.delete(look);
    }
    for (const marker of old.values()) marker.remove();
  }

  /** Pans, if need be, until a stop is in sight beside a card. @type {(stop: number, card: DOMRect) => void} */
  reveal(stop, card) {
    const box = this.element.getBoundingClientRect();
    const covered = card.right < box.left + (2 * box.width) / 3 ? Math.max(0, card.right - box.left) : 0;
    const padding = { paddingTopLeft: L.point(24 + covered, 24), paddingBottomRight: L.point(24, 24) };
    this.map?.leaflet.panInside(this.map.points[stop], { ...padding, animate: false });
  }

  /** @type {Surface["grab"]} */
  grab(event) {
    if (!this.map || /** @type {Element} */ (event.target).closest(".leaflet-control")) return undefined;
    const mouse = event.pointerType === "mouse";
    const [dots, pointer] = [this.#dots(this.map), this.map.leaflet.mouseEventToContainerPoint(event)];
    const route = this.board.scene.plan.routes[this.board.picked];
    const radius = mouse ? reach.mouse : reach.finger;
    const onPicked = nearest(dots, route ? customers(route).map((visit) => visit.Stop) : [], pointer, reach.mouse);
    const stop = onPicked ?? nearest(dots, this.#customers(), pointer, radius);
    if (stop === undefined) return undefined;
    const view = L.bounds([0, 0], this.map.leaflet.getSize());
    const sparse = dots.filter((dot) => view.contains(dot)).length <= mostReady;
    return { stop, ready: stop === this.board.selected || (mouse && (sparse || onPicked !== undefined)) };
  }

  /** @type {Surface["aim"]} */
  aim(stop, x, y) {
    if (!this.map) return undefined;
    const { day, plan } = this.board.scene;
    const { left, top } = this.element.getBoundingClientRect();
    const pointer = L.point(x - left, y - top);
    this.#screen ??= { dots: this.#dots(this.map), legs: this.#legs(this.map) };
    const other = nearest(this.#screen.dots, this.#customers(), pointer, reach.mouse);
    if (other === stop) return undefined;
    const r = other === undefined ? -1 : routeServing(plan, other);
    if (r >= 0 && r !== routeServing(plan, stop)) {
      this.#trace(this.map.pathAlong(plan.routes[r])(plan.routes[r].Visits), { weight: 9, opacity: 0.25 });
      return { vehicle: plan.routes[r].vehicle, name: plan.routes[r].name };
    }
    const leg = nearestLeg(this.#screen.legs, pointer);
    if (!leg) return undefined;
    const { Visits } = plan.routes[leg.r];
    const { points } = this.map;
    const detour = [Visits[leg.visit - 1].Stop, stop, Visits[leg.visit].Stop].flatMap((i) => points[i] ?? []);
    this.#trace(detour, { weight: 2.5, dashArray: "5 6" });
    return gapBefore(day, plan.routes[leg.r], leg.visit);
  }

  unmark() {
    this.#preview.clearLayers();
  }

  /** @param {boolean} carrying */
  carry(carrying) {
    this.#screen = undefined;
    this.map?.leaflet.dragging[carrying ? "disable" : "enable"]();
  }

  #customers() {
    return this.board.scene.day.stops.flatMap(({ depot }, stop) => (depot ? [] : [stop]));
  }

  /** @param {RouteMap} map */
  #dots({ leaflet, points }) {
    return points.map((point) => leaflet.latLngToContainerPoint(point));
  }

  /** @type {(map: RouteMap) => Leg[]} */
  #legs(map) {
    return this.board.scene.plan.routes.flatMap((route, r) => {
      const along = map.pathAlong(route);
      return route.Visits.slice(1).map((to, i) => ({
        r,
        visit: i + 1,
        path: along([route.Visits[i], to]).map((point) => map.leaflet.latLngToContainerPoint(point)),
      }));
    });
  }

  /** @type {(path: L.LatLng[], style: L.PathOptions) => void} */
  #trace(path, style) {
    L.polyline(path, { color: theme("ink"), interactive: false, ...style }).addTo(this.#preview);
  }

  /** @type {(map: RouteMap, sign: Sign) => L.Marker} */
  #marker({ leaflet, points }, { stop, className, content }) {
    const icon = L.divIcon({ className, iconSize: [0, 0], html: content });
    const zIndexOffset = className === "route-number" ? -100 : 100; // against the numbers of the picked route
    return L.marker(points[stop], { icon, interactive: false, keyboard: false, zIndexOffset }).addTo(leaflet);
  }
}

/** The number of each route but the picked one, at its middle stop. @type {(scene: Scene, picked: number) => Sign[]} */
function routeSigns({ day, plan }, picked) {
  if (plan.routes.length > mostNumbered()) return [];
  return plan.routes.flatMap((route, r) => {
    const visits = customers(route);
    const content = html("b", { style: `--route:${routeColour(plan, r)}` }, [routeNumber(day, plan, r)]);
    return r === picked || visits.length === 0
      ? []
      : [{ stop: visits[visits.length >> 1].Stop, className: "route-number", content }];
  });
}

/** @type {(scene: Scene) => Sign[]} */
const breachSigns = ({ day, plan }) =>
  [...new Set(plan.breaches.map(({ stop }) => stop))]
    .filter((stop) => day.stops[stop] && !day.stops[stop].depot)
    .slice(0, mostFlagged)
    .map((stop) => ({ stop, className: "broken", content: flag() }));

/** @type {(dots: L.Point[], stops: number[], pointer: L.Point, within: number) => number | undefined} */
function nearest(dots, stops, pointer, within) {
  let [found, least] = [/** @type {number | undefined} */ (undefined), within];
  for (const stop of stops) {
    const away = dots[stop].distanceTo(pointer);
    if (away < least) [found, least] = [stop, away];
  }
  return found;
}

/** @type {(legs: Leg[], pointer: L.Point) => Leg | undefined} */
function nearestLeg(legs, pointer) {
  let [found, least] = [/** @type {Leg | undefined} */ (undefined), reach.leg];
  for (const leg of legs) {
    for (let i = 1; i < leg.path.length; i++) {
      const away = L.LineUtil.pointToSegmentDistance(pointer, leg.path[i - 1], leg.path[i]);
      if (away < least) [found, least] = [leg, away];
    }
  }
  return found;
}
