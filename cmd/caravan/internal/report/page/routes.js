// The list of routes, with the load of each.

import { byId, html, meter, routeOf } from "page/dom.js";
import { routeColour } from "page/palette.js";
import { count, distance, homecoming, load } from "page/words.js";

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
    const loads = plan.routes.map((route) => homecoming(route).delivered);
    const full = this.day.capacity || loads.reduce((a, b) => Math.max(a, b), 0);
    const entries = plan.routes.map((route, r) => this.#entry(route, r, full));
    this.#list.replaceChildren(html("div", {}, entries.length ? entries : [html("p", {}, ["No routes."])]));
  }

  /** @param {number} picked */
  pick(picked) {
    this.#list.querySelector("[aria-pressed=true]")?.setAttribute("aria-pressed", "false");
    this.#list.querySelector(`[data-route="${picked}"]`)?.setAttribute("aria-pressed", "true");
  }

  /** @type {(route: Route, r: number, full: number) => HTMLElement} */
  #entry(route, r, full) {
    const end = homecoming(route);
    const attributes = { type: "button", "data-route": r, "aria-pressed": "false", style: `--route:${routeColour(r)}` };
    return html("button", attributes, [
      html("b", { class: "badge" }, [String(r + 1)]),
      html("strong", {}, [count(route.visits.length - 1, "stop")]),
      html("span", { class: "figure" }, [distance(this.day, end.distance)]),
      full > 0 && meter(end.delivered / full),
      full > 0 && html("small", { class: "figure" }, [`load ${load(this.day, end.delivered)}`]),
    ]);
  }
}
