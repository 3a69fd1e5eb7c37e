// The card of the selected stop: its facts, the best places for it, and every edit as a button or a menu.

import { byId, html } from "page/dom.js";
import { routeColour } from "page/palette.js";
import { served } from "page/timetable.js";
import { describeStop } from "page/tip.js";
import { capitalised } from "page/words.js";
import { sameList, stopsOf } from "planner/arrangement.js";
import { button, causeOf, difference } from "planner/news.js";
import { faultLine, gapBefore, padlock, routeServing } from "planner/parts.js";
import { placements } from "planner/questions.js";

export class Card {
  element = byId("card");
  #asking = new AbortController();

  /** @param {import("planner/board.js").Board} board */
  constructor(board) {
    this.board = board;
    addEventListener("scroll", () => this.settle(), { passive: true });
    new ResizeObserver(() => this.settle()).observe(byId("messages"));
  }

  /** @param {number} stop or -1 */
  draw(stop) {
    this.#asking.abort();
    this.element.hidden = stop < 0;
    if (stop < 0) return;
    const { day, plan } = this.board.scene;
    const [role, facts] = describeStop(day, plan, stop);
    const places = html("div", { id: "places" }, [html("p", {}, ["Looking for places…"])]);
    this.element.replaceChildren(
      html("div", { class: "title" }, [
        html("h2", { id: "card-title", tabindex: -1 }, [day.stops[stop].id]),
        button("×", () => this.board.select(-1), { id: "card-close", "aria-label": "Close" }),
      ]),
      role,
      ...plan.breaches.filter((breach) => breach.stop === stop).map(({ words }) => faultLine(words)),
      facts,
      ...(routeServing(plan, stop) >= 0 ? [this.#buttons(stop)] : []),
      html("h3", {}, ["Best places ", html("small", {}, ["and what it costs there"])]),
      places,
      this.#menus(stop),
    );
    this.#asking = new AbortController();
    this.#fill(places, day.stops[stop].id, this.#asking.signal);
  }

  /** Keeps the card at the top of the map, and out from under the toolbar. */
  settle() {
    if (this.element.hidden) return;
    const [bar, overview] = [byId("messages"), byId("overview")].map((element) => element.getBoundingClientRect());
    const gap = 10;
    this.element.style.setProperty("--top", `${Math.min(innerHeight / 3, Math.max(bar.bottom, overview.top)) + gap}px`);
  }

  /** @param {number} stop */
  #buttons(stop) {
    const { edits, scene } = this.board;
    const locked = scene.step.lockedStops.includes(scene.day.stops[stop].id);
    return html("div", { class: "actions" }, [
      button("Earlier", () => edits.shift(stop, -1), { id: "earlier" }),
      button("Later", () => edits.shift(stop, 1), { id: "later" }),
      button(locked ? "Unlock" : "Lock", () => edits.lockStop(stop), { id: "lock-stop" }),
      button("Leave unserved", () => edits.move(stop, {}), { id: "unserve" }),
    ]);
  }

  /** Any vehicle, and any place on it. @param {number} stop */
  #menus(stop) {
    const { day, plan } = this.board.scene;
    const fleet = [...plan.routes, ...plan.idle];
    const options = fleet.map(({ name }, i) => new Option(i < plan.routes.length ? name : `${name} (idle)`));
    const vehicles = /** @type {HTMLSelectElement} */ (
      html("select", { id: "to-vehicle", "aria-label": "Vehicle" }, options)
    );
    const gaps = /** @type {HTMLSelectElement} */ (html("select", { id: "to-place", "aria-label": "Place" }));
    const listGaps = () => {
      const route = plan.routes[vehicles.selectedIndex];
      const after = route ? served(route).map((visit) => `After ${day.stops[visit.Stop].id}`) : [];
      gaps.replaceChildren(...["Best place", ...(route ? ["First"] : []), ...after].map((words) => new Option(words)));
    };
    const move = () => {
      const [r, visit] = [vehicles.selectedIndex, gaps.selectedIndex];
      const { vehicle, name } = fleet[r];
      this.board.edits.move(stop, visit > 0 ? gapBefore(day, plan.routes[r], visit) : { vehicle, name });
    };
    vehicles.selectedIndex = Math.max(0, routeServing(plan, stop));
    vehicles.addEventListener("change", listGaps);
    listGaps();
    return html("fieldset", fleet.length > 0 ? {} : { hidden: "" }, [
      html("legend", {}, ["Or choose"]),
      vehicles,
      gaps,
      button("Move", move, { id: "move" }),
    ]);
  }

  /** @type {(places: HTMLElement, id: string, signal: AbortSignal) => Promise<void>} */
  async #fill(places, id, signal) {
    const { step } = this.board.scene;
    try {
      const found = await placements(step, id, undefined, signal);
      const others = found.moves.filter((other) => other !== id);
      places.replaceChildren(
        ...(others.length > 0 ? [html("p", {}, [`It moves together with ${others.join(", ")}.`])] : []),
        ...(found.placements.length === 0 ? [html("p", {}, ["No vehicle can get there."])] : []),
        ...found.placements.map((way) => this.#place(way, () => this.board.edits.take(id, step, found.moves, way))),
      );
    } catch (error) {
      places.replaceChildren(html("p", {}, [`No places can be found now. ${causeOf(error)}`]));
    }
  }

  /** @type {(way: Placement, take: () => void) => HTMLElement} */
  #place(way, take) {
    const { day, plan, step } = this.board.scene;
    const r = plan.routes.findIndex(({ vehicle }) => vehicle === way.vehicle);
    const dot = r >= 0 && html("i", { class: "dot", style: `--route:${routeColour(plan, r)}` });
    const present = sameList(way.stops, stopsOf(step, way.vehicle));
    const where = way.after === undefined ? "first" : `after ${way.after}`;
    const parts = [
      html("strong", {}, [dot, step.lockedRoutes.includes(way.vehicle) && padlock(), way.name]),
      html("span", { class: "adds" }, [capitalised(difference(day, way))]),
      html("small", {}, [`At ${way.start}, ${r < 0 ? "on a new route" : where}`, present && " · where it is now"]),
      ...way.faults.map(faultLine),
    ];
    return button(parts, take, { class: present ? "place present" : "place" });
  }
}
