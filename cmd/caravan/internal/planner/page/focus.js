// Keeps the keyboard's place while the parts of the page are drawn anew.

import { byId } from "page/dom.js";
import { numberIn } from "planner/parts.js";

/** @type {(part: string, stop: number) => HTMLElement | null} */
export const stopRowIn = (part, stop) => byId(part).querySelector(`.stop[data-stop="${stop}"]`);

/** Scrolls the lists that an element is in, and not the page, until it shows. @param {Element | null} element */
export function scrollInList(element) {
  for (let list = element?.closest(".scroll"); element && list; list = list.parentElement?.closest(".scroll")) {
    const [inner, outer] = [element.getBoundingClientRect(), list.getBoundingClientRect()];
    list.scrollTop += Math.min(0, inner.top - outer.top) || Math.max(0, inner.bottom - outer.bottom);
  }
}

/** @param {HTMLElement | null} element */
export function focusOn(element) {
  element?.focus({ preventScroll: true });
  if (element?.matches(":focus-visible")) scrollInList(element);
}

/** Draws, and then gives the focus to what stands for the element that had it. @type {(board: import("planner/board.js").Board, draw: () => void) => void} */
export function keepingFocus(board, draw) {
  const old = /** @type {HTMLElement} */ (document.activeElement);
  const part = old.closest("#routes, #timeline, #card")?.id;
  const vehicle = board.scene.plan.routes[old.matches("[data-route]") ? numberIn(old, "route") : board.picked]?.vehicle;
  draw();
  if (!part || old.isConnected) return;
  const r = board.scene.plan.routes.findIndex((route) => route.vehicle === vehicle);
  const stop = numberIn(old, "stop");
  focusOn(
    (old.id ? byId(old.id) : null) ??
      (part === "card" ? byId("card-title") : null) ??
      stopRowIn(part, stop) ??
      stopRowIn("routes", stop) ??
      byId(part).querySelector(`[data-route="${r}"]`) ??
      byId(part).querySelector("button"),
  );
}
