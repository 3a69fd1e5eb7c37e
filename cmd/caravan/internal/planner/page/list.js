// The editor's list: the unserved stops, the routes, of which the picked one opens into its stops, and idle vehicles.

import { breachesOf } from "page/breaches.js";
import { alarmed, byId, html } from "page/dom.js";
import { routeColour } from "page/palette.js";
import { RouteList } from "page/routes.js";
import { arrow } from "page/rules.js";
import { customers, served } from "page/timetable.js";
import { leftOut } from "page/unserved.js";
import { amount, capitalised } from "page/words.js";
import { button } from "planner/news.js";
import { aimAtRow, aimAtSpare, aimAtWhole, faultLine, grabRow, grip, numberIn, padlock } from "planner/parts.js";

// More unserved stops than this are only counted.
const mostListed = 200;
// A route opens when a stop has been held over it for so many milliseconds.
const openingDelay = 700;

/** @implements {Surface} */
export class StopList {
  element = byId("routes");
  grab = grabRow;
  #hovered = { route: -1, timer: 0 };

  /** @param {import("planner/board.js").Board} board */
  constructor(board) {
    this.board = board;
    this.routes = new RouteList(board.scene.day, (route) => route >= 0 && board.toggle(route));
  }

  draw() {
    const { day, plan, step } = this.board.scene;
    this.routes.day = day;
    this.routes.draw(plan);
    const locked = new Set(step.lockedStops);
    this.element.querySelectorAll("[data-route]").forEach((entry, r) => {
      const route = plan.routes[r];
      const held =
        locked.size > 0 ? customers(route).filter((visit) => locked.has(day.stops[visit.Stop].id)).length : 0;
      entry.classList.toggle("unchecked", route.unchecked === true);
      if (step.lockedRoutes.includes(route.vehicle)) entry.querySelector("strong")?.prepend(padlock());
      else if (held > 0) entry.querySelector("strong")?.append(html("small", {}, [` · ${held} locked`]));
    });
    const { required, optional } = leftOut(day, plan);
    this.element.prepend(...this.#tray("unserved", "Unserved", required));
    this.element.append(...idleVehicles(plan), ...this.#tray("optional", "Optional, left out", optional));
  }

  /** @param {number} picked */
  pick(picked) {
    this.routes.pick(picked);
    for (const open of this.element.querySelectorAll(".visits")) open.remove();
    this.#open(picked);
  }

  /** @type {Surface["aim"]} */
  aim(_stop, _x, y, over) {
    const { day, plan } = this.board.scene;
    const [entry, row] = [over.closest("[data-route]"), over.closest("[data-visit]")];
    this.#hover(numberIn(entry, "route"));
    if (entry) return aimAtWhole(entry, plan.routes[numberIn(entry, "route")]);
    return row ? aimAtRow(day, plan.routes[numberIn(row, "of")], row, y) : aimAtSpare(plan, over);
  }

  /** @param {boolean} carrying */
  carry(carrying) {
    this.#hover(-1);
    if (carrying) return;
    for (const open of this.element.querySelectorAll(`.visits:not([data-of="${this.board.picked}"])`)) open.remove();
  }

  /** @param {number} route */
  #hover(route) {
    if (route === this.#hovered.route) return;
    clearTimeout(this.#hovered.timer);
    const open = () => this.element.querySelector(`[data-route="${route}"][data-aim]`) && this.#open(route);
    this.#hovered = { route, timer: setTimeout(open, openingDelay) };
  }

  /** @param {number} r */
  #open(r) {
    const { day, plan, step } = this.board.scene;
    const route = plan.routes[r];
    if (!route || this.element.querySelector(`[data-of="${r}"]`)) return;
    const breaches = breachesOf(plan, r);
    const own = new Set(customers(route).map((visit) => visit.Stop));
    const rows = served(route).map((visit, i) =>
      html("li", { "data-visit": i + 1 }, [
        visit.Reload ? this.#reload(route, i + 1, day.stops[visit.Stop].id) : this.#visit(route, i + 1, breaches),
      ]),
    );
    const lock = step.lockedRoutes.includes(route.vehicle) ? "Unlock the route" : "Lock the route";
    const visits = html("div", { class: "visits", "data-of": r, style: `--route:${routeColour(plan, r)}` }, [
      ...breaches.filter(({ stop }) => !own.has(stop)).map(({ words }) => faultLine(words)),
      button(lock, () => this.board.edits.lockRoute(route), {
        id: r === this.board.picked ? "lock-route" : `lock-${r}`,
      }),
      html("ol", { "aria-label": `Stops of ${route.name}` }, rows),
    ]);
    this.element.querySelector(`[data-route="${r}"]`)?.after(visits);
  }

  /** @type {(route: EditedRoute, number: number, breaches: Breach[]) => HTMLElement} */
  #visit(route, number, breaches) {
    const [{ Stop }, { start, late }] = [route.Visits[number], route.clocks[number]];
    const stop = this.board.scene.day.stops[Stop];
    const locked = stop.lock || this.board.scene.step.lockedStops.includes(stop.id);
    return stopRow(Stop, [
      html("small", {}, [String(number)]),
      html("span", { class: "id" }, [locked ? padlock() : undefined, `${arrow(stop)} ${stop.id}`.trimStart()]),
      html("small", { class: "when" }, [late && alarmed(`${late} late · `, true), start]),
      ...breaches.filter((breach) => breach.stop === Stop).map(({ words }) => faultLine(words)),
    ]);
  }

  /** @type {(route: EditedRoute, number: number, depot: string) => HTMLElement} */
  #reload(route, number, depot) {
    const remove = () => this.board.edits.dropReload(route.vehicle, number, depot);
    return html("div", { class: "reload" }, [
      `Reload at ${depot}`,
      button("Remove", remove, { class: "link", "aria-label": `Remove the reload at ${depot}` }),
    ]);
  }

  /** @type {(id: string, title: string, unserved: Unserved[]) => HTMLElement[]} */
  #tray(id, title, unserved) {
    if (unserved.length === 0) return [];
    const rows = unserved
      .slice(0, mostListed)
      .map(({ stop, reason }) =>
        html("li", {}, [
          stopRow(stop, [
            html("span", { class: "id" }, [this.board.scene.day.stops[stop].id]),
            html("small", { class: "reason" }, [capitalised(reason)]),
          ]),
        ]),
      );
    const more = unserved.length - rows.length;
    return [
      html("section", { id, class: "tray", "data-unserved": "" }, [
        html("h2", {}, [`${title}: ${amount(unserved.length)}`]),
        html("ul", { class: "scroll" }, rows),
        more > 0 && html("small", {}, [`And ${amount(more)} more, on the map.`]),
      ]),
    ];
  }
}

/** @type {(stop: number, children: import("page/dom.js").Child[]) => HTMLElement} */
const stopRow = (stop, children) =>
  html("button", { type: "button", class: "stop", "data-stop": stop, "aria-describedby": "keys" }, [
    grip(),
    ...children,
  ]);

/** @type {(plan: EditedPlan) => HTMLElement[]} */
function idleVehicles({ idle }) {
  const chips = idle.map(({ name }, i) => html("li", { class: "chip", "data-idle": i }, [name]));
  const parts = [html("h2", {}, ["Idle vehicles"]), html("ul", {}, chips)];
  return idle.length > 0 ? [html("section", { id: "idle", class: "tray" }, parts)] : [];
}
