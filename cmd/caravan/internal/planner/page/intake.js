// The first step: the day as the user gives it, and as the server reads it.

import { html } from "page/dom.js";
import { capitalised, count } from "page/words.js";
import { DepotCard } from "planner/intake-depot.js";
import { changedTogether } from "planner/intake-draft.js";
import { FleetCard, sourceOf } from "planner/intake-fleet.js";
import { Grid } from "planner/intake-grid.js";
import { acceptDrops, button, tag } from "planner/intake-parts.js";
import { remarkList, remarksOf } from "planner/intake-remarks.js";
import { openFiles, openText, startCard } from "planner/intake-start.js";
import { Tray } from "planner/intake-tray.js";
import { inPlainWords } from "planner/intake-words.js";

export { askNewOrder } from "planner/intake-order.js";

/** @typedef {import("planner/intake-tray.js").State} State */
/** @typedef {(draft: Draft, day: Day) => void} OnReady */

/** @type {Intake | undefined} */
let mounted;

/** Shows the step in an element, in place of any that was shown before. @type {(element: HTMLElement, options: {draft?: Draft, onReady: OnReady}) => void} */
export function mountIntake(element, { draft, onReady }) {
  const first = !mounted;
  mounted?.end();
  mounted = new Intake(onReady);
  element.replaceChildren(mounted.element);
  mounted.tray.begin(draft, first);
}

// Cells can be pasted anywhere on the first screen.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const typing = event.target instanceof Element && event.target.closest("input, textarea");
  if (mounted?.start.checkVisibility() && text.trim() && !typing) openText(mounted.tray, text);
});

class Intake {
  tray = new Tray(() => this.draw());
  /** What the parts show. @type {{state?: State, edition: number}} */
  #drawn = { edition: 0 };
  /** The user is choosing another file, in place of one that is open. */
  #choosing = false;
  #stops = new Grid(this.tray, "stops");
  #depot = new DepotCard(this.tray);
  #fleet = new FleetCard(this.tray);
  #remarks = remarkList(this.tray, (remark) =>
    (remark.table === "fleet" ? this.#fleet.grid : this.#stops).show(remark),
  );

  #progress = html("p", { id: "intake-progress", role: "status" });
  #trouble = html("div", { id: "intake-trouble", role: "alert" });
  #name = html("h2", { tabindex: -1 });
  #summary = html("p", { id: "intake-summary", role: "status" });
  #undo = button("Undo", () => this.tray.undo(), { id: "intake-undo" });
  #plan = button("Plan", () => this.#finish(), { id: "intake-plan", class: "primary", disabled: "" });
  #recalled = html("div", { id: "intake-recalled", role: "status" });
  #source = html("p");
  #notes = html("ul");
  #how = html("details", { id: "intake-notes" }, [html("summary", {}, ["How the day was read"]), this.#notes]);
  #back = button("Back to the open file", () => this.#choose(false), { class: "link" });
  start = startCard(this.tray, this.#back);

  #bar = html("section", { id: "intake-bar", class: "card" }, [
    html("div", {}, [this.#name, this.#summary]),
    html("div", { class: "actions" }, [
      this.#undo,
      button("Another file", () => this.#choose(true), { id: "intake-another" }),
      this.#plan,
    ]),
  ]);
  #table = html("section", { id: "intake-stops", class: "card" }, [
    html("div", { class: "heading" }, [html("h2", {}, ["Stops"]), this.#source]),
    this.#stops.element,
  ]);
  #day = html("div", { class: "intake-day" }, [
    this.#bar,
    this.#recalled,
    this.#remarks.element,
    this.#table,
    this.#depot.element,
    this.#fleet.element,
    this.#how,
  ]);
  element = html("div", { class: "intake" }, [this.#trouble, this.#progress, this.start, this.#day]);

  /** @param {OnReady} onReady */
  constructor(onReady) {
    this.onReady = onReady;
    acceptDrops(this.element, (files) => openFiles(this.tray, files));
  }

  end() {
    this.tray.stop();
    this.#depot.reset();
  }

  draw() {
    if (mounted !== this) return;
    const { state, edition, opening, unfinished } = this.tray;
    const fresh = edition !== this.#drawn.edition;
    const focused = this.element.contains(document.activeElement) && document.activeElement;
    if (fresh) this.#reset();
    this.#day.hidden = !state || this.#choosing;
    this.start.hidden = !this.#day.hidden || this.tray.resuming;
    [this.#back.hidden, this.#day.inert] = [!state, opening];
    this.element.ariaBusy = String(unfinished > 0);
    this.#progress.textContent = opening
      ? "Reading… Addresses and roads can take a while."
      : unfinished
        ? "Checking…"
        : "";
    this.#plan.disabled = opening || !state?.reading.day;
    this.#drawTrouble();
    if (state && state !== this.#drawn.state) this.#drawDay(state);
    this.#drawn = { state, edition };
    const lost =
      focused && !focused.checkVisibility() && [focused, document.body].includes(document.activeElement ?? focused);
    if (fresh || lost) this.#name.focus({ preventScroll: !fresh });
  }

  #reset() {
    this.#choosing = false;
    for (const part of [this.#stops, this.#fleet.grid, this.#depot]) part.reset();
  }

  /** @param {boolean} choosing */
  #choose(choosing) {
    this.#choosing = choosing;
    this.draw();
    /** @type {HTMLElement} */ (choosing ? this.start.querySelector("button") : this.#name).focus();
  }

  /** A cell that was left by pressing Plan is still on its way to the server. */
  async #finish() {
    const pending = this.tray.unfinished > 0;
    await this.tray.idle();
    const { state, trouble } = this.tray;
    if (!state?.reading.day || (pending && trouble)) return;
    this.onReady(state.draft, state.reading.day);
    this.tray.release();
  }

  #drawTrouble() {
    const { trouble } = this.tray;
    if ((trouble?.words ?? "") === (this.#trouble.dataset.words ?? "")) return;
    this.#trouble.dataset.words = trouble?.words ?? "";
    const again = trouble?.again ? [button("Try again", trouble.again)] : [];
    const close = button("Close", () => this.tray.complain());
    this.#trouble.replaceChildren(...(trouble ? [tag("faulty"), html("p", {}, [trouble.words]), ...again, close] : []));
  }

  /** @param {State} state */
  #drawDay({ draft, reading, recalled, before, typed }) {
    const { stops, notes } = reading;
    this.#name.textContent = draft.files.stops.name;
    this.#summary.textContent = summaryOf(reading);
    this.#summary.className = reading.day ? "" : "alarm";
    this.#undo.hidden = !before;
    this.#drawRecalled(recalled);
    this.#remarks.draw(reading, typed ? changedTogether(before?.reading.day, reading.day) : []);
    this.#table.hidden = !stops;
    this.#source.textContent = stops ? guideTo(stops) : "";
    this.#stops.draw();
    this.#fleet.draw();
    this.#depot.draw();
    this.#notes.replaceChildren(...notes.map((note) => html("li", {}, inPlainWords(capitalised(note)))));
    this.#how.hidden = notes.length === 0;
  }

  /** @param {State["recalled"]} recalled */
  #drawRecalled(recalled) {
    const words = recalled.size > 0 && [html("b", {}, ["As last time: "]), `${[...recalled.values()].join("; ")}. `];
    const forget = button("Forget these", () => this.tray.forget([...recalled.keys()]), { id: "intake-forget" });
    this.#recalled.replaceChildren(...(words ? [html("p", {}, words), forget] : []));
    if (this.tray.unkept) this.#recalled.append(html("p", {}, [this.tray.unkept]));
  }
}

/** @param {Reading} reading */
function summaryOf(reading) {
  const { day, faults } = reading;
  if (!day) return `${count(faults.length, "fault")} to mend before planning`;
  const [{ size, named }, doubts] = [day.fleet, remarksOf(reading).length];
  const vehicles = size ? count(size, "vehicle") : named ? "vehicles as needed" : "no vehicles given";
  const stops = count(day.customers, "stop") + (reading.lacks_depot ? ", but no depot" : "");
  return [stops, vehicles, doubts ? `${count(doubts, "thing")} to check` : "ready to plan"].join(" · ");
}

/** @param {Table} table */
function guideTo(table) {
  const from = table.sheet || table.line > 1 ? `From row ${table.line} of ${sourceOf(table)}. ` : "";
  return `${from}The menus say how each column is read. Type in a cell to change it; your own file stays as it is.`;
}
