// The list of routes, each with its vehicle, its cost, its hours and its loads.

import { breachesOf, flag } from "page/breaches.js";
import { alarmed, byId, html, meter, routeOf } from "page/dom.js";
import { routeColour, routeNumber } from "page/palette.js";
import { customers, loads, overloaded } from "page/timetable.js";
import { count, distance, fullness, money } from "page/words.js";

/** @typedef {HTMLElement[]} Row its left and its right, or one part across both */

/** @implements {View} */
export class RouteList {
  #list = byId("routes");

  /** @param {Day} day @param {Picker} toggle */
  constructor(day, toggle) {
    this.day = day;
    this.#list.addEventListener("click", (event) => toggle(routeOf(event)));
  }

  /** @param {Plan} plan */
  draw(plan) {
    const carried = plan.routes.map((route) => loads(this.day, route));
    const heaviest = this.day.loads.map(() => 0);
    for (const { kind, peak } of carried.flat()) heaviest[kind] = Math.max(heaviest[kind], peak);
    const entries = plan.routes.map((route, r) =>
      entry(this.day, plan, r, [
        ...this.#heading(route, breachesOf(plan, r).length > 0),
        ...eventRows(this.day, route),
        ...carried[r].map((load) => loadRow(load, heaviest[load.kind])),
      ]),
    );
    this.#list.replaceChildren(html("div", {}, entries.length ? entries : [html("p", {}, ["No routes."])]));
  }

  /** @param {number} picked */
  pick(picked) {
    this.#list.querySelector("[data-route][aria-pressed=true]")?.setAttribute("aria-pressed", "false");
    this.#list.querySelector(`[data-route="${picked}"]`)?.setAttribute("aria-pressed", "true");
  }

  /** One row, or two for a route with a name or a cost. @type {(route: Route, broken: boolean) => Row[]} */
  #heading(route, broken) {
    const { day } = this;
    const [stops, duty] = [count(customers(route).length, "stop"), route.hours ? ` · ${route.hours.duty}` : ""];
    const driven = (day.priced && !day.distanceUnit ? "distance " : "") + distance(day, route.Distance);
    if (!day.fleet.named && !day.priced) {
      return [[html("strong", {}, [broken && flag(), stops, html("small", {}, [duty])]), figure("span", driven)]];
    }
    const name = html("strong", { title: route.name }, [broken && flag(), route.name]);
    return [
      [name, figure("span", day.priced ? `cost ${money(route.Cost)}` : driven)],
      [html("small", {}, [stops, duty]), figure("small", day.priced && driven)],
    ];
  }
}

/** Lines for the trips, pauses and locks, and for what is late, if the route has any. @type {(day: Day, route: Route) => Row[]} */
function eventRows(day, route) {
  const { Trips, pauses, lateness, hours } = route;
  const locked = customers(route).filter((visit) => day.stops[visit.Stop].lock).length;
  const events = [
    Trips > 1 && count(Trips, "trip"),
    pauses.length > 0 && count(pauses.length, pauses[0].kind.toLowerCase()),
    locked > 0 && `${locked} locked`,
  ];
  const overruns = [lateness && `${lateness} late`, hours?.overtime && `${hours.overtime} overtime`];
  return [events, overruns].flatMap((parts) => {
    const text = parts.filter(Boolean).join(" · ");
    return text ? [[html("small", { class: "events" }, [alarmed(text, parts === overruns)])]] : [];
  });
}

/** @type {(day: Day, plan: Plan, r: number, rows: Row[]) => HTMLElement} */
function entry(day, plan, r, rows) {
  const style = `--route:${routeColour(plan, r)};--rows:${Math.max(2, rows.length)}`;
  const attributes = { type: "button", "data-route": r, "aria-pressed": "false", style };
  return html("button", attributes, [html("b", { class: "badge" }, [routeNumber(day, plan, r)]), ...rows.flat()]);
}

/**
 * A load against the vehicle's capacity or, if it has no limit, against the heaviest of the plan.
 * @type {(load: import("page/timetable.js").Load, heaviest: number) => Row}
 */
function loadRow(load, heaviest) {
  const bar = meter(load.peak / (load.capacity ?? heaviest));
  bar.classList.toggle("over", overloaded(load));
  const words = html("small", { class: "figure load" }, [
    html("span", { title: load.name }, [`${load.name} `]),
    alarmed(fullness(load), overloaded(load)),
  ]);
  return [bar, words];
}

/** @type {(tag: string, text: string | false) => HTMLElement} */
const figure = (tag, text) => html(tag, { class: "figure" }, [text]);
