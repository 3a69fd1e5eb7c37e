// A new order: a form with the columns of the day's own table, which adds a row to it.

import { html } from "page/dom.js";
import { gist, read, withEdits } from "planner/intake-draft.js";
import { button, form, input, tag } from "planner/intake-parts.js";
import { fieldName, inPlainWords } from "planner/intake-words.js";

/** @typedef {{draft: Draft, day: Day, id: string}} Added */

/** Resolves to nothing if the user gives up. @type {(draft: Draft) => Promise<Added | undefined>} */
export const askNewOrder = (draft) => new Promise((resolve) => new OrderDialog(draft, resolve).open());

class OrderDialog {
  /** @type {HTMLInputElement[]} */
  #fields = [];
  /** The day as it is without the order. @type {Reading | undefined} */
  #before;
  /** What has been typed is sound, but for warnings that the user has been shown. @type {Added | undefined} */
  #warned;
  /** @type {Added | undefined} */
  #added;
  #closed = new AbortController();
  #list = html("div", { class: "fields" });
  #said = html("ul", { class: "intake-said" });
  #add = /** @type {HTMLButtonElement} */ (html("button", { class: "primary", disabled: "" }, ["Add"]));
  #dialog = /** @type {HTMLDialogElement} */ (
    html("dialog", { id: "intake-order", "aria-labelledby": "intake-order-title" })
  );

  /** @param {Draft} draft @param {(added: Added | undefined) => void} resolve */
  constructor(draft, resolve) {
    this.draft = draft;
    const actions = html("div", { class: "actions" }, [this.#add, button("Cancel", () => this.#dialog.close())]);
    const title = html("h2", { id: "intake-order-title" }, ["New order"]);
    const said = html("div", { role: "alert" }, [this.#said]);
    this.#dialog.append(form(() => this.#attempt(() => this.#submit()), [title, this.#list, said, actions]));
    this.#dialog.addEventListener("input", () => this.#warn(undefined));
    this.#dialog.addEventListener("close", () => {
      this.#closed.abort();
      this.#dialog.remove();
      resolve(this.#added);
    });
  }

  open() {
    document.body.append(this.#dialog);
    this.#dialog.showModal();
    this.#attempt(() => this.#load());
  }

  /** @param {() => Promise<void>} step */
  async #attempt(step) {
    if (this.#dialog.ariaBusy) return;
    this.#dialog.ariaBusy = "true";
    await step().catch((error) => this.#say("faulty", [{ line: 0, cause: error.message }]));
    this.#dialog.ariaBusy = null;
  }

  async #load() {
    const reading = await read(this.draft, this.#closed.signal);
    const { stops, day } = reading;
    if (!day) return this.#say("faulty", reading.faults);
    if (!stops) throw new Error("an order can be added only to a day that came as a spreadsheet");
    this.#before = reading;
    this.#fields = stops.columns.map(({ heading, field, unit }, column) => {
      const sample = stops.rows.findLast(({ cells, passed_over }) => !passed_over && cells[column])?.cells[column];
      const own = input({ name: heading, placeholder: sample && field !== "note" ? `such as ${sample}` : "" });
      const meaning = [fieldName(field), unit].filter((words) => words && words !== heading).join(", ");
      this.#list.append(html("label", {}, [html("span", {}, [heading, " ", html("small", {}, [meaning])]), own]));
      return own;
    });
    this.#add.disabled = false;
    this.#fields[0].focus();
  }

  /** @returns {Promise<void>} */
  async #submit() {
    if (this.#warned) return this.#finish(this.#warned);
    const [before, { signal }] = [/** @type {Required<Reading>} */ (this.#before), this.#closed];
    const typed = () => this.#fields.map(({ value }, column) => ({ line: 0, column, text: value }));
    const edits = typed();
    const draft = await withEdits(this.draft, "stops", edits, signal);
    const { day, faults, warnings } = await read(draft, signal);
    if (JSON.stringify(edits) !== JSON.stringify(typed())) return this.#submit();
    if (!day) return this.#say("faulty", faults);
    const added = { draft, day, id: idOfNew(before.day, day) };
    const known = new Set(before.warnings.map(({ cause }) => cause));
    const fresh = warnings.filter(({ cause }) => !known.has(cause));
    if (fresh.length === 0) return this.#finish(added);
    this.#say("doubt", fresh);
    this.#warn(added);
  }

  /** @param {Added | undefined} added */
  #warn(added) {
    this.#warned = added;
    this.#add.textContent = added ? "Add anyway" : "Add";
  }

  /** @param {Added} added */
  #finish(added) {
    this.#added = added;
    this.#dialog.close();
  }

  /** @param {import("planner/intake-parts.js").Kind} kind @param {Remark[]} remarks */
  #say(kind, remarks) {
    const items = remarks.map(({ cause }) => html("li", {}, [tag(kind), html("p", {}, inPlainWords(cause))]));
    this.#said.replaceChildren(...items);
    for (const [column, field] of this.#fields.entries()) {
      const meant = remarks.some(({ table, columns }) => table === "stops" && columns?.includes(column));
      field.className = meant ? kind : "";
      field.ariaInvalid = meant && kind === "faulty" ? "true" : null;
    }
    this.#fields.find(({ ariaInvalid }) => ariaInvalid)?.focus();
  }
}

/**
 * Columns are known by their cells too, so one row can change what all the others mean. That is refused.
 * @type {(before: Day, after: Day) => string}
 */
function idOfNew(before, after) {
  if (after.customers !== before.customers + 1)
    throw new Error("this is not read as a stop; give at least its position");
  const others = after.stops.filter((_, i) => i !== after.customers);
  const changed = before.stops.find((stop, i) => stop.id !== others[i]?.id || gist(stop) !== gist(others[i]));
  if (!changed) return after.stops[after.customers].id;
  throw new Error(
    `with this row, ${JSON.stringify(changed.id)} would be read differently; give the order an id of its own, and ` +
      "write its numbers and times as the other rows do",
  );
}
