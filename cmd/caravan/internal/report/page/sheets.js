// The drivers' sheets: one on the screen, and one a page on paper.

import { byId, html, inputById } from "page/dom.js";
import { sheet } from "page/sheet.js";
import { noPlan } from "page/timetable.js";

/** @implements {View} */
export class Sheets {
  #menu = inputById("sheet-route");
  #plan = noPlan;
  /** The one route that the next printing is for; otherwise it takes all. @type {number | undefined} */
  #only;

  /** @param {Day} day @param {Picker} toggle */
  constructor(day, toggle) {
    this.day = day;
    this.#menu.addEventListener("change", () => toggle(Number(this.#menu.value)));
    byId("print-one").addEventListener("click", () => this.#print(Number(this.#menu.value)));
    byId("print-all").addEventListener("click", () => this.#print(undefined));
    // Sheets for paper exist only while printing: those of a large plan would slow the page.
    addEventListener("beforeprint", () => this.#layOut());
    addEventListener("afterprint", () => {
      this.#only = undefined;
      byId("paper").replaceChildren();
    });
  }

  /** @param {Plan} plan */
  draw(plan) {
    this.#plan = plan;
    byId("drivers").hidden = plan.routes.length === 0;
    // The entries are kept where they can be: a new menu would close under the reader's hand.
    if (this.#menu.childElementCount !== plan.routes.length) {
      this.#menu.replaceChildren(...plan.routes.map((_, r) => html("option", { value: r })));
    }
    plan.routes.forEach(({ name }, r) => {
      const option = this.#menu.children[r];
      if (option.textContent !== name) option.textContent = name;
    });
  }

  /** @param {number} picked */
  pick(picked) {
    if (this.#plan.routes.length === 0) return;
    const shown = Math.max(0, picked);
    this.#menu.value = String(shown);
    byId("sheet").replaceChildren(sheet(this.day, this.#plan, shown));
  }

  /** @param {number | undefined} only */
  #print(only) {
    this.#only = only;
    print();
  }

  #layOut() {
    const wanted = this.#only === undefined ? [...this.#plan.routes.keys()] : [this.#only];
    byId("paper").replaceChildren(...wanted.map((r) => sheet(this.day, this.#plan, r)));
  }
}
