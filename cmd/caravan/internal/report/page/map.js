// The map of routes and stops, on one canvas.

import { byId, html, lifetime, onThemeChange, theme } from "page/dom.js";
import { marks } from "page/marks.js";
import { routeColour } from "page/palette.js";
import { onTheGlobe, project } from "page/projection.js";
import { customers, noPlan, trips } from "page/timetable.js";
import { hideTip, showTip } from "page/tip.js";

// With more depots than this, they go without names.
const mostNamed = 12;

/** @typedef {{tour: L.Polyline, legs: L.Polyline, look: string}} Lines */

/** @implements {View} */
export class RouteMap {
  #plan = noPlan;
  #picked = -1;
  #faded = false;
  /** The opacity of the routes that recede. */
  dimmed = 0.2;
  /** The route of each stop, or -1. @type {number[]} */
  #routeOf = [];
  #marks = L.layerGroup();
  /** For each route, the line through the customers of each trip, and the legs from and to its depots. */
  lines = /** @type {Lines[]} */ ([]);

  /** @param {Day} day @param {Picker} toggle */
  constructor(day, toggle) {
    const { crs, points } = project(day);
    this.day = day;
    this.toggle = toggle;
    this.points = points;
    this.size = markSizes(points.length);
    this.leaflet = L.map("map", {
      crs,
      renderer: L.canvas({ tolerance: 4 }),
      attributionControl: false,
      maxZoom: 19,
      zoomSnap: 0,
    });
    this.#fit();
    this.dots = points.map((_, stop) => this.#dot(stop));
    this.#marks.addTo(this.leaflet);
    this.#markDepots();
    this.leaflet.on("click", () => toggle(-1)).on("movestart", hideTip);
    const signal = lifetime(this.leaflet);
    byId("fit").addEventListener("click", () => this.#fit(), { signal });
    onThemeChange(() => this.#paint(), signal);
  }

  /** @param {Plan} plan */
  draw(plan) {
    this.#plan = plan;
    this.#routeOf = this.points.map(() => -1);
    // Lines that look the same are kept, so that only a part of the canvas is painted again.
    const old = new Map(this.lines.map((lines) => [lines.look, lines]));
    const spare = new Set(this.lines);
    this.lines = plan.routes.map((route, r) => {
      for (const visit of customers(route)) this.#routeOf[visit.Stop] = r;
      const look = [
        routeColour(plan, r),
        route.roads !== undefined,
        route.Type,
        route.Visits.map((v) => v.Stop),
      ].join();
      const kept = old.get(look);
      return kept && spare.delete(kept) ? kept : { ...this.#linesOf(route, routeColour(plan, r)), look };
    });
    for (const { tour, legs } of spare) for (const line of [tour, legs]) line.remove();
  }

  /** @param {number} picked */
  pick(picked) {
    this.#picked = picked;
    this.#paint();
    const route = this.#plan.routes[picked];
    this.#marks.clearLayers();
    for (const mark of route ? marks(this.day, this.points, route, routeColour(this.#plan, picked)) : [])
      mark.addTo(this.#marks);
  }

  /** Lets the routes recede behind something else. @param {boolean} faded */
  fade(faded) {
    this.#faded = faded;
    this.#paint();
  }

  /** Frames the picked route, or else every stop. */
  #fit() {
    const route = this.#plan.routes[this.#picked];
    const points = route ? this.pathAlong(route)(route.Visits) : this.points;
    this.leaflet.fitBounds(L.latLngBounds(points), { padding: [30, 30], maxZoom: 17, animate: false });
  }

  /**
   * Gives the places of those visits of a route that have one, and any roads between them.
   * @type {(route: Route) => (visits: Visit[]) => L.LatLng[]}
   */
  pathAlong(route) {
    const roads = new Map(route.roads?.map((road, i) => [route.Visits[i], road]));
    const roadTo = (/** @type {Visit} */ visit) => (roads.get(visit) ?? []).map(([x, y]) => onTheGlobe(this.day, x, y));
    return (visits) =>
      visits
        .filter((visit) => visit.Stop >= 0)
        .flatMap((visit, i) => [...(i > 0 ? roadTo(visit) : []), this.points[visit.Stop]]);
  }

  /** @type {(route: Route, colour: string) => Omit<Lines, "look">} */
  #linesOf(route, colour) {
    const path = this.pathAlong(route);
    const legs = trips(route).flatMap((trip) => [path(trip.slice(0, 2)), path(trip.slice(-2))]);
    const tours = trips(route).map((trip) => path(trip.slice(1, -1)));
    const drawn = legs.filter((leg) => leg.length > 1);
    return { tour: this.#line(tours.length > 1 ? tours : tours[0], colour), legs: this.#line(drawn, colour) };
  }

  /** @type {(path: L.LatLng[] | L.LatLng[][], color: string) => L.Polyline} */
  #line(path, color) {
    const line = L.polyline(path, { color, bubblingMouseEvents: false });
    return line
      .on("click", () => this.toggle(this.lines.findIndex(({ tour, legs }) => line === tour || line === legs)))
      .addTo(this.leaflet)
      .bringToBack();
  }

  /** @param {number} stop */
  #dot(stop) {
    return L.circleMarker(this.points[stop], { radius: this.size.dot, bubblingMouseEvents: false })
      .on("mouseover click", (event) => this.#describe(event, stop))
      .on("mouseout", hideTip)
      .on("click", () => this.#routeOf[stop] !== this.#picked && this.toggle(this.#routeOf[stop]))
      .addTo(this.leaflet);
  }

  /** @type {(event: L.LeafletEvent, stop: number) => void} */
  #describe(event, stop) {
    showTip(/** @type {L.LeafletMouseEvent} */ (event).originalEvent, this.day, this.#plan, stop);
  }

  #markDepots() {
    const depots = this.day.stops.length - this.day.customers;
    const [named, side] = [depots > 1 && depots <= mostNamed, depots > mostNamed ? 11 : 16];
    this.day.stops.forEach(({ depot, id }, stop) => {
      if (!depot) return;
      const icon = L.divIcon({ className: "depot", iconSize: [side, side], html: named && html("span", {}, [id]) });
      L.marker(this.points[stop], { icon, interactive: false, keyboard: false }).addTo(this.leaflet);
    });
  }

  #paint() {
    const { line, dot } = this.size;
    const opacity = (/** @type {number} */ r) =>
      r === this.#picked || (this.#picked < 0 && !this.#faded) ? 1 : this.dimmed;
    this.lines.forEach(({ tour, legs }, r) => {
      const picked = r === this.#picked;
      restyle(tour, { opacity: opacity(r), weight: picked ? 3.5 : line });
      restyle(legs, { opacity: picked ? 1 : opacity(r) * this.size.legs, weight: picked ? 2.5 : line * 0.6 });
      restyle(legs, { dashArray: picked ? "3 6" : undefined });
    });

    const [paper, alarm, muted] = [theme("map"), theme("alarm"), theme("muted")];
    const unserved = new Set(this.#plan.unserved.map(({ stop }) => stop));
    this.dots.forEach((marker, stop) => {
      const r = this.#routeOf[stop] ?? -1;
      const fillColor = r < 0 ? muted : routeColour(this.#plan, r);
      const style = { radius: dot, stroke: dot > 3, weight: 1.5, color: paper, fillColor, fillOpacity: opacity(r) };
      const ring = this.day.stops[stop].prize ? { weight: dot / 3, color: muted } : { weight: 2.5, color: alarm };
      restyle(
        marker,
        unserved.has(stop) ? { ...style, radius: dot + 1, stroke: true, fillColor: paper, ...ring } : style,
      );
    });
  }
}

/** Leaflet paints again whatever is given a style, even the one that it has. @type {(path: L.Path, style: Record<string, unknown>) => void} */
function restyle(path, style) {
  const options = /** @type {Record<string, unknown>} */ (path.options);
  if (Object.keys(style).some((name) => options[name] !== style[name])) path.setStyle(style);
}

/** The more stops, the finer the marks: radius and width in pixels, and the opacity of the legs at the depot. */
function markSizes(/** @type {number} */ stops) {
  if (stops <= 250) return { dot: 5, line: 2.5, legs: 0.5 };
  if (stops <= 2500) return { dot: 2.5, line: 1.5, legs: 0.2 };
  return { dot: 1.5, line: 1, legs: 0.05 };
}
