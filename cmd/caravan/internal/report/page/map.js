// The map of routes and stops, on one canvas.

import { byId, html, onThemeChange, theme } from "page/dom.js";
import { routeColour } from "page/palette.js";
import { project } from "page/projection.js";
import { hideTip, showTip } from "page/tip.js";

// A picked route with more stops than this goes without numbers: they would hide it.
const mostNumbered = 150;

/** @implements {View} */
export class RouteMap {
  /** @type {Plan} */
  #plan = { routes: [], unserved: [], distance: 0 };
  #picked = -1;
  #faded = false;
  /** The route of each stop, or -1. @type {number[]} */
  #routeOf = [];
  #numbers = L.layerGroup();
  /** For each route, the line through its customers, and its two legs at the depot. */
  lines = /** @type {{tour: L.Polyline, legs: L.Polyline}[]} */ ([]);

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
    this.#numbers.addTo(this.leaflet);
    this.#markDepot();
    this.leaflet.on("click", () => toggle(-1)).on("movestart", hideTip);
    byId("fit").addEventListener("click", () => this.#fit());
    onThemeChange(() => this.#paint());
  }

  /** @param {Plan} plan */
  draw(plan) {
    this.#plan = plan;
    this.#routeOf = this.points.map(() => -1);
    for (const { tour, legs } of this.lines) [tour, legs].forEach((line) => line.remove());
    this.lines = plan.routes.map((route, r) => {
      const customers = route.visits.slice(0, -1).map((visit) => visit.stop);
      for (const stop of customers) this.#routeOf[stop] = r;
      const [depot, path] = [this.points[0], customers.map((stop) => this.points[stop])];
      return {
        tour: this.#line(path, r),
        legs: this.#line(
          [
            [depot, path[0]],
            [path[path.length - 1], depot],
          ],
          r,
        ),
      };
    });
  }

  /** @param {number} picked */
  pick(picked) {
    this.#picked = picked;
    this.#paint();
    this.#number(this.#plan.routes[picked]?.visits.slice(0, -1) ?? []);
  }

  /** Lets the routes recede behind something else. @param {boolean} faded */
  fade(faded) {
    this.#faded = faded;
    this.#paint();
  }

  /** Frames the picked route, or else every stop. */
  #fit() {
    const points = this.#plan.routes[this.#picked]?.visits.map((visit) => this.points[visit.stop]) ?? this.points;
    this.leaflet.fitBounds(L.latLngBounds(points), { padding: [30, 30], maxZoom: 17, animate: false });
  }

  /** @type {(path: L.LatLng[] | L.LatLng[][], r: number) => L.Polyline} */
  #line(path, r) {
    const line = L.polyline(path, { color: routeColour(r), bubblingMouseEvents: false });
    return line
      .on("click", () => this.toggle(r))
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

  #markDepot() {
    const icon = L.divIcon({ className: "depot", iconSize: [16, 16] });
    L.marker(this.points[0], { icon, interactive: false, keyboard: false }).addTo(this.leaflet);
  }

  #paint() {
    const { line, dot } = this.size;
    const opacity = (/** @type {number} */ r) => (r === this.#picked || (this.#picked < 0 && !this.#faded) ? 1 : 0.2);
    this.lines.forEach(({ tour, legs }, r) => {
      const picked = r === this.#picked;
      tour.setStyle({ opacity: opacity(r), weight: picked ? 3.5 : line });
      legs.setStyle({ opacity: picked ? 1 : opacity(r) * this.size.legs, weight: picked ? 2.5 : line * 0.6 });
      legs.setStyle({ dashArray: picked ? "3 6" : undefined });
    });

    const [paper, alarm, muted] = [theme("map"), theme("alarm"), theme("muted")];
    this.dots.forEach((marker, stop) => {
      const r = this.#routeOf[stop] ?? -1;
      const fillColor = r < 0 ? muted : routeColour(r);
      marker.setStyle({ radius: dot, stroke: dot > 3, weight: 1.5, color: paper, fillColor, fillOpacity: opacity(r) });
    });
    for (const { stop } of this.#plan.unserved) {
      this.dots[stop].setStyle({ radius: dot + 1, stroke: true, weight: 2.5, color: alarm, fillColor: paper });
    }
  }

  /** Shows the order of the picked route's stops. @param {Visit[]} visits */
  #number(visits) {
    this.#numbers.clearLayers();
    if (visits.length > mostNumbered) return;
    visits.forEach(({ stop }, i) => {
      const badge = html("b", { class: "badge", style: `--route:${routeColour(this.#picked)}` }, [String(i + 1)]);
      const icon = L.divIcon({ className: "order", iconSize: [20, 20], html: badge });
      L.marker(this.points[stop], { icon, interactive: false, keyboard: false }).addTo(this.#numbers);
    });
  }
}

/** The more stops, the finer the marks: radius and width in pixels, and the opacity of the legs at the depot. */
function markSizes(/** @type {number} */ stops) {
  if (stops <= 250) return { dot: 5, line: 2.5, legs: 0.5 };
  if (stops <= 2500) return { dot: 2.5, line: 1.5, legs: 0.2 };
  return { dot: 1.5, line: 1, legs: 0.05 };
}
