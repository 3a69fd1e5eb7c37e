// Each vehicle's day on one axis. The picked route opens into a line for each stop, which shows its windows.

import { breachesOf, flag } from "page/breaches.js";
import { byId, html, routeOf, svg } from "page/dom.js";
import { routeColour } from "page/palette.js";
import { customers, end, noPlan, start } from "page/timetable.js";
import { hideTip, showTip } from "page/tip.js";
import { capitalised, tick } from "page/words.js";

// A track is drawn in a box of this size, and stretched to fit.
const width = 1000;
const height = 20;
// The axis takes in the ends of a shift unless they would stretch it by more than this share.
const mostIdle = 0.35;
const hourParts = /** @type {const} */ (["duty", "driving", "work", "waiting"]);

/** @typedef {[from: number, to: number]} Span */

/** @implements {View} */
export class Timeline {
  #box = byId("timeline");
  #plan = noPlan;
  #start = 0;
  #end = 1;

  /** @param {Day} day @param {Picker} toggle */
  constructor(day, toggle) {
    this.day = day;
    this.#box.addEventListener("click", (event) => routeOf(event) >= 0 && toggle(routeOf(event)));
    this.#box.addEventListener("mousemove", (event) => this.#hover(event));
    this.#box.addEventListener("mouseleave", hideTip);
  }

  /** @param {Plan} plan */
  draw(plan) {
    this.#plan = plan;
    [this.#start, this.#end] = this.#extent();
    this.#box.classList.toggle("timed", plan.hours !== undefined);
    this.#box.classList.toggle("named", this.day.fleet.named);
    byId("key-setup").hidden = !plan.routes.some((route) => route.Visits.some((visit) => visit.Setup > 0));
    byId("key-shift").hidden = !plan.routes.some((route) => this.#shift(route));
    byId("key-late").hidden = lateness(plan.breaches).length === 0;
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

  /** From the first departure to the last end, and as much of the shifts as lies near. @returns {Span} */
  #extent() {
    const { routes } = this.#plan;
    if (routes.length === 0) return [0, 1];
    const first = routes.reduce((time, route) => Math.min(time, start(route).Departure), Infinity);
    const last = routes.reduce((time, route) => Math.max(time, end(route).Start), first);
    const reach = mostIdle * (last - first);
    const edges = [...new Set(routes.map((route) => this.#shift(route)))]
      .flatMap((shift) => (shift ? spanOf(shift) : []))
      .filter((time) => first - reach <= time && time <= last + reach);
    const [from, to] = [Math.min(first, ...edges), Math.max(last, ...edges)];
    return [from, from + (1.02 * (to - from) || 1)];
  }

  #axis() {
    const room = innerWidth < 700 ? innerWidth - 190 : Math.min(innerWidth, 1440) - (innerWidth < 900 ? 310 : 500);
    const widest = 14 + 7 * tick(this.day, Math.round(this.#end)).length; // of a label, in pixels as the room is
    const step = tickStep(this.#end - this.#start, this.day.clock, Math.min(12, Math.max(1, room / widest)));
    const first = Math.ceil(this.#start / step);
    const times = Array.from({ length: Math.floor(this.#end / step) - first + 1 }, (_, i) => (first + i) * step);
    const percent = (/** @type {number} */ time) => `${(100 * this.#x(time)) / width}%`;
    const labels = times.map((time) => html("span", { style: `left:${percent(time)}` }, [tick(this.day, time)]));
    const titles = hourParts.map((part) => html("span", {}, [capitalised(part)]));
    return html("div", { class: "lane axis" }, [
      html("span"),
      html("div", {}, labels),
      this.#plan.hours && html("span", { class: "hours" }, titles),
    ]);
  }

  /** @type {(route: Route, r: number) => HTMLElement} */
  #lane(route, r) {
    const style = `--route:${routeColour(r)}`;
    const breaches = breachesOf(this.#plan, r);
    const shift = this.#shift(route);
    return html("button", { type: "button", class: "lane", "data-route": r, "aria-expanded": "false", style }, [
      html("span", { title: route.name }, [html("i", { class: "dot" }), breaches.length > 0 && flag(), route.name]),
      track([
        this.#bars("shift", height, shift ? [spanOf(shift)] : []),
        this.#bars("late", height, lateness(breaches)),
        ...this.#activity(route.Visits),
      ]),
      route.hours && hourCells(route.hours),
    ]);
  }

  /** @param {number} r */
  #stops(r) {
    const route = this.#plan.routes[r];
    const breaches = breachesOf(this.#plan, r);
    const lanes = customers(route).map((visit, i) => {
      const { id, windows } = this.day.stops[visit.Stop];
      return html("div", { class: "lane", "data-stop": visit.Stop }, [
        html("span", {}, [html("small", {}, [String(i + 1)]), id]),
        track([
          this.#bars("window", height - 2, windows.map(spanOf)),
          this.#bars("late", height - 2, lateness(breaches.filter(({ stop }) => stop === visit.Stop))),
          ...this.#activity(route.Visits.slice(i, i + 2)),
        ]),
      ]);
    });
    return html("div", { class: "stops", style: `--route:${routeColour(r)}` }, lanes);
  }

  /** A route's shift, if it has one worth drawing. @param {Route} route */
  #shift(route) {
    const { shift } = this.day.fleet.types[route.Type];
    return this.day.fleet.named && shift.words ? shift : undefined;
  }

  /** What a vehicle does after it leaves the first of some visits. @param {Visit[]} visits */
  #activity(visits) {
    const reached = visits.slice(1);
    const served = reached.filter((v) => v.Stop >= 0 && !this.day.stops[v.Stop].depot);
    /** @type {Record<string, Span[]>} */
    const { travel, wait, setup, service } = {
      travel: reached.map((v, i) => [visits[i].Departure, v.Arrival]),
      wait: reached.map((v) => [v.Arrival, v.Start]),
      setup: served.map((v) => [v.Start, v.Start + v.Setup]),
      service: served.map((v) => [v.Start + v.Setup, v.Departure]),
    };
    return [
      this.#bars("travel", 3, travel.filter(lasts)),
      this.#bars("wait", 7, wait.filter(lasts)),
      this.#bars("setup", 14, setup.filter(lasts)),
      this.#bars("service", 14, service),
    ];
  }

  /** One path for all the spans of a kind. @param {string} kind @param {number} thickness @param {Span[]} spans */
  #bars(kind, thickness, spans) {
    const shown = spans.filter(([from, to]) => to >= this.#start && from <= this.#end);
    const thinnest = 2; // so that a stop without service time, or a window without width, still shows
    const rectangles = shown.map(([from, to]) => {
      const length = Math.max(thinnest, this.#x(to) - this.#x(from)).toFixed(1);
      return `M${this.#x(from).toFixed(1)} ${(height - thickness) / 2}h${length}v${thickness}h-${length}z`;
    });
    return shown.length > 0 && svg("path", { class: kind, d: rectangles.join("") });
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
    const route = this.#plan.routes[routeOf(event)];
    const stop =
      Number(target.closest("[data-stop]")?.getAttribute("data-stop")) ||
      (route && time >= start(route).Departure && customers(route).find((visit) => time <= visit.Departure)?.Stop);
    return stop ? showTip(event, this.day, this.#plan, stop) : hideTip();
  }
}

/** @type {(window: TimeWindow) => Span} */
const spanOf = ({ open, close = Infinity }) => [open, close];

/** @param {Span} span */
const lasts = ([from, to]) => to > from;

/** From each closing that is missed to the time at which the vehicle gets there. @type {(of: Breach[]) => Span[]} */
const lateness = (breaches) =>
  breaches.filter(({ rule }) => rule === "late" || rule === "past-shift").map(({ limit, value }) => [limit, value]);

/** @param {Hours} hours */
const hourCells = (hours) =>
  html(
    "span",
    { class: "hours" },
    hourParts.map((part) => html("span", {}, [hours[part]])),
  );

/** @param {(SVGElement | false)[]} paths */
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
