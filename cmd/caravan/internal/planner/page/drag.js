// Carrying a stop with a mouse, a pen or a finger, from any surface to any other.

import { byId, html } from "page/dom.js";
import { aimAtSpare, describeTarget, numberIn } from "planner/parts.js";

// A press that moves less than so many pixels is a click.
const slack = 6;
// A stop that is not ready is taken up by holding it for so many milliseconds.
const holding = 350;
// So near its edge a list or the page scrolls, by so many pixels a frame.
const edge = 32;
const speed = 9;

/** @typedef {{stop: number, ready: boolean, pointer: number, from: L.Point, at: L.Point, timer: number, life: AbortController}} Press */

export class Drag {
  carrying = false;
  /** @type {Press | undefined} */
  #press;
  /** The stop that the coming click is for, or -1 if it is the end of a drag. @type {number | undefined} */
  #clicked;
  /** @type {Target | undefined} */
  #target;

  /** @param {import("planner/board.js").Board} board @param {Surface[]} surfaces */
  constructor(board, surfaces) {
    this.board = board;
    this.surfaces = surfaces;
    addEventListener("pointerdown", (event) => this.#down(event), true);
    addEventListener("click", (event) => this.#click(event), true);
    // A browser decides as a touch begins whether it may be kept from scrolling, so these cannot wait for a press.
    for (const { element } of surfaces) element.addEventListener("touchmove", this.#keepStill, { passive: false });
  }

  /** Lets go of a stop, which stays where it was. */
  cancel() {
    clearTimeout(this.#press?.timer);
    this.#press?.life.abort();
    this.#press = undefined;
    if (!this.carrying) return;
    this.#unmark();
    this.#carry(false);
  }

  #keepStill = (/** @type {Event} */ event) => this.carrying && event.cancelable && event.preventDefault();

  /** @param {PointerEvent} event */
  #down(event) {
    this.cancel();
    const surface = this.#surfaceOf(/** @type {Element} */ (event.target));
    const grabbed = event.isPrimary && event.button === 0 ? surface?.grab(event) : undefined;
    this.#clicked = grabbed?.stop;
    if (!grabbed) return;
    const [life, from] = [new AbortController(), L.point(event.clientX, event.clientY)];
    const timer = grabbed.ready ? 0 : setTimeout(() => this.#lift(), holding);
    this.#press = { ...grabbed, pointer: event.pointerId, from, at: from, timer, life };
    const options = { signal: life.signal, capture: true };
    addEventListener("pointermove", (moved) => this.#move(moved), options);
    addEventListener("pointerup", (lifted) => this.#up(lifted), options);
    addEventListener("pointercancel", () => this.cancel(), options);
    // The map would begin to pan before a move is known to be no click.
    if (grabbed.ready) for (const name of ["mousedown", "touchstart"]) addEventListener(name, withhold, options);
    addEventListener("contextmenu", (menu) => menu.preventDefault(), options);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const press = this.#press;
    if (press?.pointer !== event.pointerId) return;
    press.at = L.point(event.clientX, event.clientY);
    if (this.carrying) return this.#aim(press);
    if (press.at.distanceTo(press.from) < slack) return;
    this.#clicked = undefined;
    if (press.ready) this.#lift();
    else this.cancel();
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const press = this.#press;
    if (press?.pointer !== event.pointerId) return;
    const moved = this.carrying && press.at.distanceTo(press.from) >= slack;
    if (this.carrying && !moved) this.#clicked = press.stop;
    const target = moved ? this.#target : undefined;
    this.cancel();
    if (target) this.board.edits.move(press.stop, target);
  }

  /** A click on a stop selects it, and does nothing else. @param {MouseEvent} event */
  #click(event) {
    const row = /** @type {Element} */ (event.target).closest(".stop");
    const stop = (event.detail > 0 ? this.#clicked : undefined) ?? (row ? numberIn(row, "stop") : undefined);
    this.#clicked = undefined;
    if (stop === undefined) return;
    event.stopPropagation();
    if (stop >= 0) this.board.select(stop);
  }

  #lift() {
    const press = this.#press;
    if (!press || !this.board.edits.allowed) return this.cancel();
    this.#clicked = -1;
    drawDock(this.board.scene.plan);
    this.#carry(true);
    this.#aim(press);
    this.#scroll(press);
  }

  /** @param {boolean} carrying */
  #carry(carrying) {
    this.carrying = carrying;
    byId("dock").hidden = byId("ghost").hidden = !carrying;
    document.body.classList.toggle("carrying", carrying);
    for (const surface of this.surfaces) surface.carry?.(carrying);
    if (!carrying) this.board.catchUp();
  }

  /** @param {Press} press */
  #aim({ stop, at: { x, y } }) {
    const { day, plan } = this.board.scene;
    this.#unmark();
    const over = document.elementFromPoint(x, y) ?? document.body;
    this.#target = this.#surfaceOf(over)?.aim(stop, x, y, over) ?? aimAtSpare(plan, over);
    const ghost = byId("ghost");
    ghost.replaceChildren(
      html("strong", {}, [day.stops[stop].id]),
      html("span", {}, [this.#target ? `→ ${describeTarget(this.#target)}` : "Drop it on a route"]),
    );
    ghost.style.left = `${Math.max(4, Math.min(x + 14, innerWidth - ghost.offsetWidth - 20))}px`;
    ghost.style.top = `${y > 90 ? y - 64 : y + 24}px`;
  }

  #unmark() {
    for (const element of document.querySelectorAll("[data-aim]")) element.removeAttribute("data-aim");
    for (const surface of this.surfaces) surface.unmark?.();
  }

  /** Scrolls what the pointer is at the edge of, for as long as the press lasts. @param {Press} press */
  #scroll(press) {
    if (press !== this.#press) return;
    const { x, y } = press.at;
    const over = document.elementFromPoint(x, y);
    const list = over?.closest("#routes, #timeline");
    const page = { top: byId("dock").getBoundingClientRect().bottom, bottom: innerHeight };
    const resting = over?.closest("#dock") || press.at.distanceTo(press.from) < edge;
    const scroll = () =>
      (list && nudge(list, list.getBoundingClientRect(), y)) || nudge(document.documentElement, page, y);
    if (!resting && scroll()) this.#aim(press);
    requestAnimationFrame(() => this.#scroll(press));
  }

  /** @param {Element} element */
  #surfaceOf(element) {
    return this.surfaces.find((surface) => surface.element.contains(element));
  }
}

/** @param {Event} event */
const withhold = (event) => event.stopPropagation();

/** Reports whether it has scrolled. @type {(element: Element, box: {top: number, bottom: number}, y: number) => boolean} */
function nudge(element, { top, bottom }, y) {
  const before = element.scrollTop;
  element.scrollTop += speed * (Number(y > bottom - edge) - Number(y < top + edge));
  return element.scrollTop !== before;
}

/** The targets that no route shows: an idle vehicle of each type, and none at all. @param {EditedPlan} plan */
function drawDock({ idle }) {
  const chips = idle.flatMap(({ name, type }, i) =>
    idle.findIndex((other) => other.type === type) === i
      ? [html("span", { class: "chip", "data-idle": i }, [`New route: ${name}`])]
      : [],
  );
  const most = 7; // the list has them all
  byId("dock").replaceChildren(
    html("span", { class: "chip", "data-unserved": "" }, ["Leave unserved"]),
    ...chips.slice(0, most),
  );
}
