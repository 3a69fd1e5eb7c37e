// All that shows the plan, kept on one scene, one picked route and one selected stop.

import { drawBreaches } from "page/breaches.js";
import { byId, scrollToRoute } from "page/dom.js";
import { drawLate } from "page/late.js";
import { Sheets } from "page/sheets.js";
import { noPlan } from "page/timetable.js";
import { hideTip } from "page/tip.js";
import { drawTotals } from "page/totals.js";
import { Atlas } from "planner/atlas.js";
import { Card } from "planner/card.js";
import { Drag } from "planner/drag.js";
import { focusOn, keepingFocus, scrollInList, stopRowIn } from "planner/focus.js";
import { Lanes } from "planner/lanes.js";
import { StopList } from "planner/list.js";
import { routeServing } from "planner/parts.js";

export class Board {
  /** There is none until a day is opened. */
  scene = /** @type {Scene} */ (/** @type {unknown} */ (undefined));
  /** The server has judged the scene. */
  checked = false;
  picked = -1;
  selected = -1;
  atlas = new Atlas(this);
  /** @type {{list: StopList, lanes: Lanes, sheets: Sheets, drag: Drag} | undefined} */
  #parts;
  #card = new Card(this);
  /** The part from which the card was opened, to which the focus returns. */
  #opener = "routes";
  /** A drawing that waits until no stop is carried. @type {(() => void) | undefined} */
  #deferred;

  /** @param {() => import("planner/edits.js").Edits} edits */
  constructor(edits) {
    this.getEdits = edits;
  }

  get edits() {
    return this.getEdits();
  }

  /** Shows another day. @param {Scene} scene */
  open(scene) {
    this.#parts?.drag.cancel();
    [this.scene, this.picked, this.selected] = [scene, -1, -1];
    if (!this.#parts) {
      const [list, lanes] = [new StopList(this), new Lanes(this)];
      const sheets = new Sheets(scene.day, (route) => this.toggle(route));
      this.#parts = { list, lanes, sheets, drag: new Drag(this, [list, lanes, this.atlas]) };
    }
    this.#parts.sheets.day = scene.day;
    byId("day-name").textContent = scene.day.name;
    document.title = `${scene.day.name} · Caravan`;
    this.atlas.open(scene.day);
    this.draw(scene, false);
  }

  /** @type {(scene: Scene, checked: boolean) => void} */
  draw(scene, checked) {
    if (this.#parts?.drag.carrying) {
      this.#deferred = () => this.draw(scene, checked);
      return;
    }
    const { day, plan } = scene;
    keepingFocus(this, () => {
      const vehicle = this.scene.plan.routes[this.picked]?.vehicle;
      [this.scene, this.checked] = [scene, checked];
      this.picked = plan.routes.findIndex((route) => route.vehicle === vehicle);
      if (this.selected >= 0) this.picked = routeServing(plan, this.selected);
      drawTotals(day, plan);
      drawBreaches(plan);
      drawLate(day, plan);
      for (const part of [this.#parts?.list, this.#parts?.lanes, this.atlas]) part?.draw();
      this.#parts?.sheets.draw(checked ? plan : noPlan);
      this.#pick(this.picked);
      this.#card.draw(this.selected);
    });
  }

  drawMap() {
    this.atlas.draw();
    this.atlas.pick(this.picked);
  }

  catchUp() {
    const draw = this.#deferred;
    this.#deferred = undefined;
    draw?.();
  }

  /** @type {Picker} */
  toggle(route) {
    this.selected = -1;
    this.#card.draw(-1);
    this.#pick(route === this.picked ? -1 : route);
    scrollToRoute(this.picked);
  }

  /** Opens the card of a stop, or with -1 closes it. @param {number} stop */
  select(stop) {
    if (stop < 0 ? this.selected < 0 : !this.edits.allowed) return;
    const [last, within] = [this.selected, this.#card.element.contains(document.activeElement)];
    if (!within) this.#opener = document.activeElement?.closest("#timeline") ? "timeline" : "routes";
    this.selected = stop;
    this.#card.draw(stop);
    if (stop < 0) {
      this.#markSelected();
      if (within) focusOn(stopRowIn(this.#opener, last));
      return;
    }
    hideTip();
    this.#card.element.classList.toggle("aside", this.#opener === "timeline" || !this.atlas.map); // to hide no names
    this.#card.settle();
    const route = routeServing(this.scene.plan, stop);
    if (route === this.picked) this.#markSelected();
    else this.#pick(route);
    scrollToRoute(route);
    scrollInList(stopRowIn("routes", stop));
    this.atlas.reveal(stop, this.#card.element.getBoundingClientRect());
    focusOn(byId("card-title"));
  }

  /** Lets go of the last thing taken: a carried stop, the selected one, or the picked route. */
  escape() {
    if (this.#parts?.drag.carrying) this.#parts.drag.cancel();
    else if (this.selected >= 0) this.select(-1);
    else if (this.picked >= 0) keepingFocus(this, () => this.toggle(-1));
  }

  /** @param {number} route */
  #pick(route) {
    this.picked = route;
    for (const part of [this.#parts?.list, this.#parts?.lanes, this.#parts?.sheets, this.atlas.map]) part?.pick(route);
    this.#markSelected();
  }

  #markSelected() {
    for (const row of document.querySelectorAll(".stop[aria-current]")) row.removeAttribute("aria-current");
    for (const row of document.querySelectorAll(`.stop[data-stop="${this.selected}"]`)) row.ariaCurrent = "true";
    this.atlas.mark();
  }
}
