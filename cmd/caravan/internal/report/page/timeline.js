// Each vehicle's day on one axis. The picked route opens into a line for each stop, which shows its windows.

import { breachesOf, flag } from "page/breaches.js";
import { byId, html, routeOf, svg } from "page/dom.js";
import { routeColour } from "page/palette.js";
import { arrow } from "page/rules.js";
import { customers, end, noPlan, pausesBefore, served, start } from "page/timetable.js";
import { hideTip, showTip } from "page/tip.js";
import { capitalised, tick } from "page/words.js";

// A track is drawn in a box of this size, and stretched to fit.
const width = 1000;
const height = 20;
// The axis takes in the ends of a shift unless they would stretch it by more than this share.
const mostIdle = 0.35;
const allHourParts = /** @type {const} */ (["duty", "driving", "work", "waiting", "resting"]);

/** @typedef {[from: number, to: number]} Span */
/** @typedef {{from: Visit, to: Visit, pauses: ReturnType<typeof pausesBefore>}} Leg */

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
    byId("key-late").hidden = lateness(plan.breaches).length === 0 && !plan.lateness;
    byId("key-pause").hidden = !plan.routes.some((route) => route.pauses.length > 0);
    byId("key-reload").hidden = !plan.routes.some((route) => route.Trips > 1);
    byId("key-overtime").hidden = !plan.hours?.overtime;
    this.#box.classList.toggle("resting", plan.hours?.resting !== undefined);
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
    const titles = hourParts(this.#plan).map((part) => html("span", {}, [capitalised(part)]));
    return html("div", { class: "lane axis" }, [
      html("span"),
      html("div", {}, labels),
      this.#plan.hours && html("span", { class: "hours" }, titles),
    ]);
  }

  /** @type {(route: Route, r: number) => HTMLElement} */
  #lane(route, r) {
    const style = `--route:${routeColour(this.#plan, r)}`;
    const breaches = breachesOf(this.#plan, r);
    const shift = this.#shift(route);
    return html("button", { type: "button", class: "lane", "data-route": r, "aria-expanded": "false", style }, [
      html("span", { title: route.name }, [html("i", { class: "dot" }), breaches.length > 0 && flag(), route.name]),
      track([
        this.#bars("shift", height, shift ? [spanOf(shift)] : []),
        this.#bars("late", height, lateness(breaches, route.Visits)),
        this.#bars(
          "overtime",
          height,
          route.Overtime > 0 ? [[end(route).Start - route.Overtime, end(route).Start]] : [],
        ),
        ...this.#activity(legs(route)),
      ]),
      route.hours && hourCells(this.#plan, route.hours),
    ]);
  }

  /** @param {number} r */
  #stops(r) {
    const route = this.#plan.routes[r];
    const breaches = breachesOf(this.#plan, r);
    const lanes = legs(route).flatMap((leg, i) => {
      const rests = leg.pauses.map(({ pause, clock }) => this.#pauseLane(pause, clock));
      return i < served(route).length ? [...rests, this.#stopLane(leg, i + 1, breaches)] : rests;
    });
    return html("div", { class: "stops", style: `--route:${routeColour(this.#plan, r)}` }, lanes);
  }

  /** @type {(leg: Leg, number: number, breaches: Breach[]) => HTMLElement} */
  #stopLane(leg, number, breaches) {
    const stop = this.day.stops[leg.to.Stop];
    const missed = breaches.filter((breach) => breach.stop === leg.to.Stop && !stop.depot);
    const name = stop.depot ? `Reload at ${stop.id}` : `${arrow(stop)} ${stop.id}`.trimStart();
    return html("div", { class: "lane", "data-stop": leg.to.Stop, "data-visit": number }, [
      html("span", {}, [
        html("small", { class: stop.lock ? "locked" : "" }, [String(number)]),
        missed.length > 0 && flag(),
        name,
      ]),
      track([
        this.#bars("window", height - 2, stop.depot ? [] : stop.windows.map(spanOf)),
        this.#bars("late", height - 2, lateness(missed, [leg.to])),
        ...this.#activity([leg], false),
      ]),
    ]);
  }

  /** @type {(pause: Pause, clock: PauseClock) => HTMLElement} */
  #pauseLane({ Start, End }, { kind, length }) {
    return html("div", { class: "lane" }, [
      html("span", {}, [html("small"), `${kind}, ${length}`]),
      track([this.#bars("pause", 14, [[Start, End]])]),
    ]);
  }

  /** A route's shift, if it has one worth drawing. @param {Route} route */
  #shift(route) {
    const { shift } = this.day.fleet.types[route.Type];
    return this.day.fleet.named && shift.words ? shift : undefined;
  }

  /** What a vehicle does on some legs, and where they end. @param {Leg[]} legs */
  #activity(legs, withPauses = true) {
    const reached = legs.map(({ to }) => to);
    const pauses = legs.flatMap((leg) => leg.pauses.map(({ pause }) => pause));
    const worked = reached.filter((v) => v.Stop >= 0 && !this.day.stops[v.Stop].depot);
    /** @type {Record<string, Span[]>} */
    const { wait, setup, service, reload, pause } = {
      wait: [...reached, ...pauses].map((v) => [v.Arrival, v.Start]),
      setup: worked.map((v) => [v.Start, v.Start + v.Setup]),
      service: worked.map((v) => [v.Start + v.Setup, v.Departure]),
      reload: reached.filter((v) => v.Reload).map((v) => [v.Start, v.Departure]),
      pause: withPauses ? pauses.map((p) => [p.Start, p.End]) : [],
    };
    return [
      this.#bars("travel", 3, legs.flatMap(driving).filter(lasts)),
      this.#bars("wait", 7, wait.filter(lasts)),
      this.#bars("setup", 14, setup.filter(lasts)),
      this.#bars("service", 14, service),
      this.#bars("reload", 14, reload),
      this.#bars("pause", 14, pause),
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

  /** The time at a distance from the left of the screen. @type {(x: number, track: DOMRect) => number} */
  timeAt(x, track) {
    return this.#start + ((this.#end - this.#start) * (x - track.left)) / track.width;
  }

  /** Describes the stop of a line, or the one that a vehicle is bound for. @param {MouseEvent} event */
  #hover(event) {
    const target = /** @type {Element} */ (event.target);
    const box = target.closest("svg")?.getBoundingClientRect();
    if (!box) return hideTip();
    const time = this.timeAt(event.clientX, box);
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

/** @type {(route: Route) => Leg[]} */
const legs = (route) =>
  route.Visits.slice(1).map((to, i) => ({ from: route.Visits[i], to, pauses: pausesBefore(route, i + 1) }));

/** The stretches of a leg between its pauses. @type {(leg: Leg) => Span[]} */
function driving({ from, to, pauses }) {
  const ends = [...pauses.map(({ pause }) => pause.Arrival), to.Arrival];
  return [from.Departure, ...pauses.map(({ pause }) => pause.End)].map((time, i) => [time, ends[i]]);
}

/** From each closing that is missed, at a price or not, to the start. @type {(of: Breach[], visits?: Visit[]) => Span[]} */
const lateness = (breaches, visits = []) => [
  ...breaches
    .filter(({ rule }) => rule === "late" || rule === "past-shift")
    .map(({ limit, value }) => /** @type {Span} */ ([limit, value])),
  ...visits.filter(({ Late }) => Late > 0).map(({ Start, Late }) => /** @type {Span} */ ([Start - Late, Start])),
];

/** @param {Plan} plan */
const hourParts = ({ hours }) => allHourParts.filter((part) => hours?.[part]);

/** @type {(plan: Plan, hours: Hours) => HTMLElement} */
const hourCells = (plan, hours) =>
  html(
    "span",
    { class: "hours" },
    hourParts(plan).map((part) => html("span", {}, [hours[part]])),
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
