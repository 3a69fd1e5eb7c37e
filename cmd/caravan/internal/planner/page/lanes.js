// The timeline as the editor has it: stops are taken from their bars or their lines, and put down at a time.

import { byId, html } from "page/dom.js";
import { Timeline } from "page/timeline.js";
import { customers, served } from "page/timetable.js";
import { aimAtRow, aimAtWhole, gapBefore, grabRow, grip, numberIn, padlock } from "planner/parts.js";

// How far beside a bar it can still be taken, in pixels.
const reach = 4;

/** @implements {Surface} */
export class Lanes {
  element = byId("timeline");
  #caret = html("i", { class: "caret" });

  /** @param {import("planner/board.js").Board} board */
  constructor(board) {
    this.board = board;
    this.timeline = new Timeline(board.scene.day, (route) => board.toggle(route));
  }

  draw() {
    const { day, plan, step } = this.board.scene;
    this.timeline.day = day;
    this.timeline.draw(plan);
    this.element.querySelectorAll("[data-route]").forEach((lane, r) => {
      lane.classList.toggle("unchecked", plan.routes[r].unchecked === true);
      if (step.lockedRoutes.includes(plan.routes[r].vehicle)) lane.querySelector(".dot")?.after(padlock());
    });
  }

  /** @param {number} picked */
  pick(picked) {
    const { day, step } = this.board.scene;
    this.timeline.pick(picked);
    for (const lane of this.element.querySelectorAll("[data-stop]")) {
      const stop = day.stops[numberIn(lane, "stop")];
      if (stop.depot) continue;
      lane.classList.add("stop");
      for (const [name, value] of Object.entries({ role: "button", tabindex: "0", "aria-describedby": "keys" })) {
        lane.setAttribute(name, value);
      }
      if (step.lockedStops.includes(stop.id)) lane.querySelector("small")?.after(padlock());
      lane.firstElementChild?.prepend(grip());
    }
  }

  /** @type {Surface["grab"]} */
  grab(event) {
    const target = /** @type {Element} */ (event.target);
    const route = this.board.scene.plan.routes[numberIn(target, "route")];
    const track = target.closest(".lane > svg")?.getBoundingClientRect();
    if (!route || route.unchecked || !track) return grabRow(event);
    const [time, edge] = [0, reach].map((offset) => this.timeline.timeAt(event.clientX + offset, track));
    const away = (/** @type {Visit} */ visit) => Math.max(visit.Start - time, time - visit.Departure);
    const nearest = customers(route).reduce((a, b) => (away(b) < away(a) ? b : a));
    return away(nearest) <= edge - time ? { stop: nearest.Stop, ready: event.pointerType === "mouse" } : undefined;
  }

  /** @type {Surface["aim"]} */
  aim(_stop, x, y, over) {
    const { day, plan } = this.board.scene;
    const [lane, row] = [over.closest("[data-route]"), over.closest("[data-visit]")];
    if (row) return aimAtRow(day, plan.routes[this.board.picked], row, y);
    if (!lane) return undefined;
    const route = plan.routes[numberIn(lane, "route")];
    const track = /** @type {Element} */ (lane.querySelector(":scope > svg")).getBoundingClientRect();
    const whole = aimAtWhole(lane, route);
    if (x < track.left || x > track.right || route.unchecked) return whole;
    const time = this.timeline.timeAt(x, track);
    this.#caret.style.cssText = `left:${x}px;top:${track.top - 4}px`;
    document.body.append(this.#caret);
    return gapBefore(day, route, 1 + served(route).filter((v) => (v.Start + v.Departure) / 2 < time).length);
  }

  unmark() {
    this.#caret.remove();
  }
}
