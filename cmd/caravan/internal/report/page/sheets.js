// The drivers' sheets: one on the screen, and one a page on paper.

import { byId, html, inputById, table } from "page/dom.js";
import { amount, count, distance, homecoming, load } from "page/words.js";

/** @implements {View} */
export class Sheets {
  #menu = inputById("sheet-route");
  /** @type {Route[]} */
  #routes = [];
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
    this.#routes = plan.routes;
    byId("drivers").hidden = plan.routes.length === 0;
    if (this.#menu.childElementCount === plan.routes.length) return; // a new menu would close under the reader's hand
    this.#menu.replaceChildren(...plan.routes.map((_, r) => html("option", { value: r }, [`Route ${r + 1}`])));
  }

  /** @param {number} picked */
  pick(picked) {
    if (this.#routes.length === 0) return;
    const shown = Math.max(0, picked);
    this.#menu.value = String(shown);
    byId("sheet").replaceChildren(this.#sheet(shown));
  }

  /** @param {number | undefined} only */
  #print(only) {
    this.#only = only;
    print();
  }

  #layOut() {
    const wanted = this.#only === undefined ? [...this.#routes.keys()] : [this.#only];
    byId("paper").replaceChildren(...wanted.map((r) => this.#sheet(r)));
  }

  /** @param {number} r */
  #sheet(r) {
    const { day } = this;
    const route = this.#routes[r];
    const end = homecoming(route);
    const summary = [
      `Leave the depot at ${day.departure}`,
      count(route.visits.length - 1, "stop"),
      `distance ${distance(day, end.distance)}`,
      end.delivered > 0 && `load ${load(day, end.delivered)}`,
    ];
    return html("article", { class: "sheet" }, [
      html("h3", {}, [`Route ${r + 1}`, html("small", {}, [day.name])]),
      html("p", {}, [summary.filter(Boolean).join(" · ")]),
      table(sheetColumns(day, end.delivered), route.visits),
    ]);
  }
}

/** @type {(day: Day, loaded: number) => import("page/dom.js").Column<Visit>[]} */
function sheetColumns(day, loaded) {
  /** @type {(text: (visit: Visit, i: number) => string | undefined) => (visit: Visit, i: number) => string} */
  const atCustomers = (text) => (visit, i) => (visit.stop !== 0 && text(visit, i)) || "";
  /** @type {import("page/dom.js").Column<Visit>[]} */
  const loads = [
    { title: "Deliver", kind: "number", cell: atCustomers(({ stop }) => amount(day.stops[stop].demand)) },
    { title: "On board", kind: "number", cell: atCustomers(({ delivered }) => amount(loaded - delivered)) },
  ];
  return [
    { title: "No.", kind: "number", cell: ({ stop }, i) => (stop === 0 ? "Back" : String(i + 1)) },
    { title: "Stop", cell: ({ stop }) => day.stops[stop].id },
    { title: "Arrive", kind: "number", cell: ({ clock }) => clock.arrival },
    { title: "Wait", kind: "number", cell: ({ clock }) => clock.wait },
    { title: "Start", kind: "number", cell: atCustomers(({ clock }) => clock.start) },
    { title: "Leave", kind: "number", cell: atCustomers(({ clock }) => clock.departure) },
    { title: "Window", kind: "number", cell: ({ stop }) => day.stops[stop].window },
    ...(loaded > 0 ? loads : []),
    { title: "Driven", kind: "number", cell: (visit) => distance(day, visit.distance) },
    ...extraColumns(day),
  ];
}

/** The user's own columns. @type {(day: Day) => import("page/dom.js").Column<{stop: number}>[]} */
export const extraColumns = (day) =>
  day.columns.map((title, i) => ({ title, kind: "prose", cell: ({ stop }) => day.stops[stop].extra?.[i] }));
