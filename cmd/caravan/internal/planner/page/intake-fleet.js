// The vehicles: a file of the user's, a sheet of their workbook, or a table that they type here.

import { html } from "page/dom.js";
import { amount, count } from "page/words.js";
import { Grid } from "planner/intake-grid.js";
import { acceptDrops, button, fileInput } from "planner/intake-parts.js";

export class FleetCard {
  #source = html("p");
  #says = html("p", { class: "intake-says" });
  #type = button("Type the vehicles", () => this.#startTyping(), { id: "intake-type-fleet" });
  #add = button("Add a vehicle", () => this.#addVehicle(), { id: "intake-add-vehicle" });
  #file = fileInput("intake-fleet-file", (files) => this.#take(files));
  #remove = button("Remove all", () => this.tray.forget(["fleet", "fleet columns"]), { id: "intake-remove-fleet" });

  /** @param {import("planner/intake-tray.js").Tray} tray */
  constructor(tray) {
    this.tray = tray;
    this.grid = new Grid(tray, "fleet");
    const choose = button("Choose a file", () => this.#file.click());
    this.element = html("section", { id: "intake-fleet", class: "card" }, [
      html("div", { class: "heading" }, [html("h2", {}, ["Vehicles"]), this.#source]),
      this.#says,
      this.grid.element,
      html("div", { class: "actions" }, [this.#type, this.#add, choose, this.#remove, this.#file]),
    ]);
    acceptDrops(this.element, (files) => this.#take(files));
  }

  draw() {
    const { draft, reading } = /** @type {import("planner/intake-tray.js").State} */ (this.tray.state);
    const { fleet, day } = reading;
    this.grid.draw();
    this.#source.textContent = fleet ? sourceOf(fleet) : (draft.files.fleet?.name ?? "");
    this.#says.textContent = fleet ? "A row is one driver, or a kind of vehicle with its count." : fleetWords(day);
    this.#type.hidden = Boolean(fleet || day?.fleet.named);
    [this.#add.hidden, this.#remove.hidden] = [!fleet, !draft.files.fleet];
  }

  /** @param {File[]} files */
  #take(files) {
    if (files.length > 1) this.tray.complain("The vehicles must be in one file.");
    else this.tray.setFleet(files[0]);
  }

  async #startTyping() {
    await this.tray.setFleet(blankFleet(this.tray.state?.reading.day));
    this.#showLast();
  }

  async #addVehicle() {
    await this.tray.idle();
    const { columns = [], rows = [] } = this.tray.state?.reading.fleet ?? {};
    const [id, count] = ["id", "count"].map((name) => columns.findIndex(({ field }) => field === name));
    const taken = new Set(rows.flatMap(({ cells }) => cells));
    let number = rows.length + 1;
    while (taken.has(`Vehicle ${number}`)) number++;
    const edits = [{ line: 0, column: Math.max(0, id), text: `Vehicle ${number}` }];
    if (count >= 0) edits.push({ line: 0, column: count, text: "1" });
    await this.tray.edit("fleet", edits);
    this.#showLast();
  }

  #showLast() {
    const last = this.tray.state?.reading.fleet?.rows.at(-1);
    if (last && !this.tray.trouble) this.grid.show(last);
  }
}

/** @param {Table} table */
export const sourceOf = ({ file, sheet }) => (sheet ? `${file}, sheet “${sheet}”` : file);

/** @param {Day | undefined} day */
function fleetWords(day) {
  if (!day) return "Type the vehicles here, or choose a file of them.";
  const { named, size, types } = day.fleet;
  if (named) return `The file lists ${count(types.length, "kind")} of vehicle.`;
  const [capacity] = types[0].capacities;
  const many = size ? `Up to ${count(size, "vehicle")}` : "As many vehicles as needed";
  const load = capacity === null ? "with no limit on the load" : `each carrying ${amount(capacity)}`;
  return `The file lists no vehicles. ${many} will be used, ${load}, unless you give them here.`;
}

/** One kind of vehicle that sets no limit yet, with a column for each load. @param {Day | undefined} day */
function blankFleet(day) {
  const loads = day && day.loads.length > 1 ? day.loads : ["capacity"];
  const starts = day?.stops.some(({ depot }, i) => depot && i > 0) ? ["start"] : [];
  const rest = ["open", "close", "max hours", "skills", "fixed cost", "distance cost", "hour cost"];
  const headings = ["id", "count", ...loads, ...starts, ...rest].map((text) => `"${text.replaceAll('"', '""')}"`);
  const row = headings.map((_, i) => ["Van", String(day?.fleet.size || "unlimited")][i] ?? "");
  return new File([`${headings.join("\t")}\n${row.join("\t")}\n`], "vehicles.tsv");
}
