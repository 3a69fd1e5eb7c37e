// Each vehicle's day on one axis. The picked route opens into a line for each stop, which shows its window.

import { byId, html, routeOf, svg } from "page/dom.js";
import { routeColour } from "page/palette.js";
import { hideTip, showTip } from "page/tip.js";
import { homecoming, tick } from "page/words.js";

// A track is drawn in a box of this size, and stretched to fit.
const width = 1000;
const height = 20;

/** @typedef {[from: number, to: number]} Span */

/** @implements {View} */
export class Timeline {
  #box = byId("timeline");
  /** @type {Plan} */
  #plan = { routes: [], unserved: [], distance: 0 };
  #start = 0;
  #end = 1;

  /** @param {Day} day @param {Picker} toggle */
  constructor(day, toggle) {
    this.day = day;
    this.#start = day.stops[0].open;
    this.#box.addEventListener("click", (event) => routeOf(event) >= 0 && toggle(routeOf(event)));
    this.#box.addEventListener("mousemove", (event) => this.#hover(event));
    this.#box.addEventListener("mouseleave", hideTip);
  }

  /** @param {Plan} plan */
  draw(plan) {
    this.#plan = plan;
    const last = plan.routes.reduce((time, route) => Math.max(time, homecoming(route).arrival), this.#start);
    this.#end = this.#start + (1.02 * (last - this.#start) || 1);
    byId("schedule").hidden = plan.routes.length === 0;
    this.#box.replaceChildren(
      this.#axis(),
      html(
        "div",
        {},
        plan.routes.map((route, r) => this.#lane(route, r)),
      ),
    );
  }

  /** @param {number} picked */
  pick(picked) {
    this.#box.querySelector(".stops")?.remove();
    this.#box.querySelector("[aria-expanded=true]")?.setAttribute("aria-expanded", "false");
    const lane = this.#box.querySelector(`[data-route="${picked}"]`);
    lane?.setAttribute("aria-expanded", "true");
    lane?.after(this.#stops(picked));
  }

  #axis() {
    const step = tickStep(this.#end - this.#start, this.day.clock, innerWidth < 700 ? 4 : 12);
    const first = Math.ceil(this.#start / step);
    const times = Array.from({ length: Math.floor(this.#end / step) - first + 1 }, (_, i) => (first + i) * step);
    const percent = (/** @type {number} */ time) => `${(100 * this.#x(time)) / width}%`;
    const labels = times.map((time) => html("span", { style: `left:${percent(time)}` }, [tick(this.day, time)]));
    return html("div", { class: "lane axis" }, [html("span"), html("div", {}, labels)]);
  }

  /** @type {(route: Route, r: number) => HTMLElement} */
  #lane(route, r) {
    const style = `--route:${routeColour(r)}`;
    return html("button", { type: "button", class: "lane", "data-route": r, "aria-expanded": "false", style }, [
      html("span", {}, [html("i", { class: "dot" }), `Route ${r + 1}`]),
      track(this.#activity(route.visits, this.#start)),
    ]);
  }

  /** @param {number} r */
  #stops(r) {
    const { visits } = this.#plan.routes[r];
    const lanes = visits.slice(0, -1).map((visit, i) => {
      const { id, open, close = Infinity } = this.day.stops[visit.stop];
      return html("div", { class: "lane", "data-stop": visit.stop }, [
        html("span", {}, [html("small", {}, [String(i + 1)]), id]),
        track([
          this.#bars("window", height - 2, [[open, close]]),
          ...this.#activity([visit], visits[i - 1]?.departure ?? this.#start),
        ]),
      ]);
    });
    return html("div", { class: "stops", style: `--route:${routeColour(r)}` }, lanes);
  }

  /** Travel, waiting and service, from a time of setting out. @param {Visit[]} visits @param {number} time */
  #activity(visits, time) {
    return [
      this.#bars(
        "travel",
        3,
        visits.map((visit, i) => [visits[i - 1]?.departure ?? time, visit.arrival]),
      ),
      this.#bars(
        "wait",
        7,
        visits.filter((v) => v.start > v.arrival).map((v) => [v.arrival, v.start]),
      ),
      this.#bars(
        "service",
        14,
        visits.filter((v) => v.stop !== 0).map((v) => [v.start, v.departure]),
      ),
    ];
  }

  /** One path for all the spans of a kind. @type {(kind: string, thickness: number, spans: Span[]) => SVGElement} */
  #bars(kind, thickness, spans) {
    const thinnest = 2; // so that a stop without service time, or a window without width, still shows
    const rectangles = spans.map(([from, to]) => {
      const length = Math.max(thinnest, this.#x(to) - this.#x(from)).toFixed(1);
      return `M${this.#x(from).toFixed(1)} ${(height - thickness) / 2}h${length}v${thickness}h-${length}z`;
    });
    return svg("path", { class: kind, d: rectangles.join("") });
  }

  /** @param {number} time */
  #x(time) {
    return width * Math.min(1, Math.max(0, (time - this.#start) / (this.#end - this.#start)));
  }

  /** Describes the stop of a line, or the one that a vehicle is bound for. @param {MouseEvent} event */
  #hover(event) {
    const target = /** @type {Element} */ (event.target);
    const box = target.closest("svg")?.getBoundingClientRect();
    if (!box) return hideTip();
    const time = this.#start + ((this.#end - this.#start) * (event.clientX - box.left)) / box.width;
    const stop =
      Number(target.closest("[data-stop]")?.getAttribute("data-stop")) ||
      this.#plan.routes[routeOf(event)]?.visits.find((visit) => time <= visit.departure)?.stop;
    return stop ? showTip(event, this.day, this.#plan, stop) : hideTip();
  }
}

/** @param {SVGElement[]} paths */
const track = (paths) => svg("svg", { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none" }, paths);

/**
 * The smallest round step that cuts a span into no more than so many parts.
 * @type {(span: number, clock: boolean, parts: number) => number}
 */
function tickStep(span, clock, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  const onTheClock = clock ? [1, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720] : [];
  return [...onTheClock, power, 2 * power, 5 * power].find((step) => step * parts >= span) ?? 10 * power;
}
