// A table of the user's, a page of rows at a time, with a menu over each column and every cell open to typing.

import { html } from "page/dom.js";
import { amount } from "page/words.js";
import { choices } from "planner/intake-draft.js";
import { button, form, input, tag } from "planner/intake-parts.js";
import { remarksOf, worded } from "planner/intake-remarks.js";
import { fieldName } from "planner/intake-words.js";

/** @typedef {import("planner/intake-remarks.js").Said} Said */
/** @typedef {{row: HTMLElement, cells: HTMLInputElement[], match: HTMLElement, below: HTMLElement}} Line */

const [rowsOnAPage, mostColumns] = [100, 100];

export class Grid {
  #page = 0;
  /** The lines that the search has found. @type {Set<number> | undefined} */
  #found;
  /** The headings and lines for which the elements were made. While it stays, so do they, and the typing in them. */
  #shape = "";
  /** @type {Map<number, Line>} */
  #lines = new Map();
  /** @type {{menu: HTMLSelectElement, mark: HTMLElement}[]} */
  #heads = [];
  /** Fields whose change the server has yet to answer. @type {Map<HTMLElement, Promise<void>>} */
  #sent = new Map();
  #frame = html("div", { class: "intake-frame" });
  #range = html("span", { role: "status" });
  #search = input({ type: "search", placeholder: "Find", "aria-label": "Find rows" });
  #back = button("Previous", () => this.#turn(this.#page - 1));
  #on = button("Next", () => this.#turn(this.#page + 1));
  #pager = html("div", { class: "intake-pager" }, [this.#search, this.#range, this.#back, this.#on]);
  element = html("div", {}, [this.#frame, this.#pager]);

  /** @param {import("planner/intake-tray.js").Tray} tray @param {TableName} name */
  constructor(tray, name) {
    this.tray = tray;
    this.name = name;
    this.#search.addEventListener("input", () => this.#find());
    this.#frame.addEventListener("keydown", (event) => this.#steer(event));
    this.#frame.addEventListener("focusin", ({ target }) => this.#rove(/** @type {HTMLElement} */ (target)));
  }

  get #table() {
    return this.tray.state?.reading[this.name];
  }

  reset() {
    [this.#page, this.#found, this.#search.value, this.#shape] = [0, undefined, "", ""];
    this.#frame.replaceChildren(); // which also scrolls it back
  }

  draw() {
    const [table, state] = [this.#table, this.tray.state];
    this.element.hidden = !table;
    if (!table || !state) return;
    const rows = this.#pageOf(table);
    const shape = JSON.stringify([table.columns.map(({ heading }) => heading), rows.map(({ line }) => line)]);
    if (shape !== this.#shape) this.#build(table, rows);
    this.#shape = shape;
    const said = remarksOf(state.reading).filter((remark) => remark.table === this.name);
    this.#paintHeads(table, said, choices(state.draft, this.name));
    this.#fitColumns(rows);
    for (const row of rows) {
      const own = said.filter(({ line }) => line === row.line);
      this.#paintRow(row, own);
    }
    this.#frame.classList.toggle(
      "matched",
      table.rows.some(({ match }) => match),
    );
  }

  /** Moves to the cell, or the menu, that a remark is about. @param {Pick<Remark, "line" | "columns">} remark */
  show({ line, columns: [column] = [0] }) {
    const index = this.#table?.rows.findIndex((row) => row.line === line) ?? -1;
    [this.#found, this.#search.value] = [undefined, ""];
    this.#turn(index < 0 ? this.#page : Math.floor(index / rowsOnAPage));
    const field = this.#lines.get(line)?.cells[column] ?? this.#heads[column]?.menu;
    field?.focus({ preventScroll: true });
    field?.scrollIntoView({ block: "center", inline: "center" });
  }

  #find() {
    const words = this.#search.value.trim().toLowerCase();
    const rows = this.#table?.rows.filter(({ cells }) => cells.some((text) => text.toLowerCase().includes(words)));
    this.#found = words ? new Set(rows?.map(({ line }) => line)) : undefined;
    this.#turn(0);
  }

  /** @param {number} page */
  #turn(page) {
    if (page !== this.#page) this.#frame.scrollTop = 0;
    this.#page = page;
    this.draw();
  }

  /** @param {Table} table */
  #pageOf(table) {
    const all = table.rows.filter(({ line }) => this.#found?.has(line) ?? true);
    const last = Math.max(0, Math.ceil(all.length / rowsOnAPage) - 1);
    this.#page = Math.min(this.#page, last);
    const first = this.#page * rowsOnAPage;
    const rows = all.slice(first, first + rowsOnAPage);
    const cut = table.columns.length > mostColumns;
    const range = rows.length
      ? `${amount(first + 1)}–${amount(first + rows.length)} of ${amount(all.length)}`
      : "No rows";
    this.#range.textContent = cut ? `${range}, and only the first ${mostColumns} columns` : range;
    [this.#back.disabled, this.#on.disabled] = [this.#page === 0, this.#page === last];
    this.#back.hidden = this.#on.hidden = last === 0;
    this.#pager.hidden = table.rows.length <= 12 && !this.#found && !cut;
    return rows;
  }

  /** @param {Table} table @param {TableRow[]} rows */
  #build(table, rows) {
    const [focused, columns] = [document.activeElement, table.columns.slice(0, mostColumns)];
    const place = this.#frame.contains(focused) ? this.#placeOf(focused) : undefined;
    if (place) /** @type {HTMLElement} */ (focused).blur(); // which sends what has been typed
    this.#heads = columns.map((column) => ({ menu: this.#menu(column), mark: html("span", { class: "mark" }) }));
    this.#lines = new Map(rows.map(({ line }) => [line, this.#line(line, columns)]));
    const heads = columns.map(({ heading }, i) => {
      const title = html("div", {}, [html("span", { class: "label" }, [heading]), this.#heads[i].mark]);
      return html("th", { scope: "col" }, [title, this.#heads[i].menu]);
    });
    const own = (/** @type {string} */ title, /** @type {string} */ kind) =>
      html("th", { scope: "col", class: kind }, [html("span", {}, [title])]);
    const head = html("tr", {}, [own("Row", "line"), ...heads, own("Address found", "match"), own("Remove", "remove")]);
    const body = [...this.#lines.values()].flatMap(({ row, below }) => [row, below]);
    const label = { "aria-label": this.name === "fleet" ? "Vehicles" : "Stops" };
    this.#frame.replaceChildren(html("table", label, [html("thead", {}, [head]), html("tbody", {}, body)]));
    const stops = this.#stops();
    const [row, column] = place ?? [0, 0];
    const next = stops[Math.min(row, stops.length - 1)]?.[column];
    if (next) next.tabIndex = 0;
    if (place) (next ?? this.#heads[0].menu).focus();
  }

  /** @param {TableColumn} column */
  #menu({ heading }) {
    const menu = /** @type {HTMLSelectElement} */ (html("select", { "aria-label": `Read “${heading}” as` }));
    menu.addEventListener("change", () => this.#send(menu, this.tray.choose(this.name, [[heading, menu.value]])));
    return menu;
  }

  /** @param {number} line @param {TableColumn[]} columns @returns {Line} */
  #line(line, columns) {
    const cells = columns.map(({ heading }, column) => {
      const cell = input({ "aria-label": `${heading}, row ${line}`, tabindex: -1 });
      cell.addEventListener("change", () => {
        if (cell.value !== cell.defaultValue || this.#sent.has(cell)) {
          this.#send(cell, this.tray.edit(this.name, [{ line, column, text: cell.value }]));
        }
      });
      return cell;
    });
    const remove = button("×", () => this.#remove(line), { "aria-label": `Remove row ${line}`, tabindex: -1 });
    const match = html("td", { class: "match" });
    const row = html("tr", { "data-line": line }, [
      html("th", { scope: "row", class: "line" }, [String(line)]),
      ...cells.map((cell) => html("td", {}, [cell])),
      match,
      html("td", { class: "remove" }, [remove]),
    ]);
    const said = html("ul", { id: `intake-${this.name}-${line}`, class: "intake-said" });
    const below = html("tr", { class: "below" }, [html("td", { colspan: columns.length + 3 }, [said])]);
    return { row, cells, match, below };
  }

  /** @param {number} line */
  #remove(line) {
    const edits = (this.#table?.columns ?? []).map((_, column) => ({ line, column, text: "" }));
    this.tray.edit(this.name, edits);
  }

  /** @param {HTMLInputElement | HTMLSelectElement} field @param {Promise<void>} change */
  async #send(field, change) {
    const { value } = field;
    this.#sent.set(field, change);
    await change;
    if (this.#sent.get(field) !== change) return;
    this.#sent.delete(field);
    if (field instanceof HTMLInputElement && field.value === value) field.defaultValue = value; // nobody is typing
    this.draw();
  }

  /** @param {Table} table @param {Said[]} said @param {Map<string, string>} chosen */
  #paintHeads(table, said, chosen) {
    for (const [i, { menu, mark }] of this.#heads.entries()) {
      const { heading, field, unit, doubt } = table.columns[i];
      const choice = chosen.get(heading);
      const faulty = said.some((s) => s.kind === "faulty" && s.line === table.line && s.columns?.includes(i));
      const unused = choice && choice !== "note" && field === "note" && this.tray.state?.reading.day;
      const kind = faulty ? "faulty" : doubt || unused ? "doubt" : undefined;
      const aside = unused ? "not used" : unit !== field && unit;
      mark.replaceChildren(...(aside ? [html("small", {}, [aside])] : []), ...(kind ? [tag(kind)] : []));
      menu.className = kind ?? ((choice ?? field) === "note" ? "idle" : "");
      if (!this.#sent.has(menu)) fillMenu(menu, table.fields, choice ?? field, choice !== undefined);
    }
  }

  /** @param {TableRow[]} rows */
  #fitColumns(rows) {
    for (const [i, { menu }] of this.#heads.entries()) {
      const letters = Math.max(i === 0 ? 9 : 0, ...rows.map(({ cells }) => cells[i]?.length ?? 0));
      menu.parentElement?.style.setProperty("--letters", String(Math.min(30, letters)));
    }
  }

  /** @param {TableRow} row @param {Said[]} said */
  #paintRow({ line, cells: texts, match: found = "", passed_over: passed = false }, said) {
    const { row, cells, match, below } = /** @type {Line} */ (this.#lines.get(line));
    const list = /** @type {Element} */ (below.querySelector("ul"));
    for (const [i, cell] of cells.entries()) {
      const text = (texts[i] ?? "").replaceAll("\n", " ");
      const typing = cell === document.activeElement && cell.value !== cell.defaultValue;
      if (!this.#sent.has(cell) && !typing && cell.value !== text) cell.value = text;
      if (!this.#sent.has(cell)) cell.defaultValue = text;
      const kind = said.find(({ columns }) => columns?.includes(i))?.kind;
      cell.className = kind ?? "";
      cell.ariaInvalid = kind === "faulty" ? "true" : null;
      if (said.length > 0) cell.setAttribute("aria-describedby", list.id);
      else cell.removeAttribute("aria-describedby");
    }
    row.className = `${said[0]?.kind ?? ""} ${passed ? "passed" : ""}`;
    const doubtful = found.startsWith("CHECK");
    match.textContent = doubtful ? "Not found for sure" : found;
    const key = JSON.stringify([said, doubtful]);
    if (below.dataset.key === key) return;
    const items = said.map((one) => html("li", {}, [tag(one.kind), html("p", {}, worded(this.tray, one))]));
    list.replaceChildren(...items, ...(doubtful ? [this.#placer(line, found)] : []));
    [below.dataset.key, below.hidden] = [key, list.childElementCount === 0];
  }

  /** Offers the positions that the geocoder has suggested, and a field for any other. @param {number} line @param {string} found */
  #placer(line, found) {
    const place = (/** @type {string} */ position) => this.tray.edit(this.name, [{ line, position }]);
    const suggested = [...found.matchAll(/(?:is it|or) (-?[\d.]+, -?[\d.]+) \(/g)];
    const own = input({ "aria-label": `Position of row ${line}`, placeholder: "Latitude, longitude", required: "" });
    const ways = suggested.map(([, position]) => button(`Take ${position}`, () => place(position)));
    return html("li", {}, [form(() => place(own.value), [...ways, own, html("button", {}, ["Set position"])])]);
  }

  /** What the arrow keys move among, by row. */
  #stops() {
    return [...this.#lines.values()].map(({ row }) => [
      .../** @type {NodeListOf<HTMLElement>} */ (row.querySelectorAll("input, button")),
    ]);
  }

  /** @param {unknown} element */
  #placeOf(element) {
    const stops = /** @type {unknown[][]} */ (this.#stops());
    const row = stops.findIndex((own) => own.includes(element));
    return row < 0 ? undefined : [row, stops[row].indexOf(element)];
  }

  /** Tab goes through one row, and then leaves the table. @param {HTMLElement} target */
  #rove(target) {
    const [row] = this.#placeOf(target) ?? [];
    if (row === undefined) return;
    for (const [i, own] of this.#stops().entries()) for (const element of own) element.tabIndex = i === row ? 0 : -1;
  }

  /** @param {KeyboardEvent} event */
  #steer(event) {
    const { target, key } = event;
    const [row, column] = this.#placeOf(target) ?? [];
    const isCell = target instanceof HTMLInputElement;
    if (row === undefined || event.isComposing) return;
    if (key === "Escape" && isCell) target.value = target.defaultValue;
    const step = key === "ArrowUp" ? -1 : key === "ArrowDown" || (key === "Enter" && isCell) ? 1 : 0;
    const next = step !== 0 && this.#stops()[row + step]?.[column];
    if (!next) return;
    event.preventDefault();
    next.focus();
    if (next instanceof HTMLInputElement) next.select();
  }
}

/** @type {(menu: HTMLSelectElement, fields: string[], shown: string, chosen: boolean) => void} */
function fillMenu(menu, fields, shown, chosen) {
  const values = [...(chosen ? [""] : []), ...new Set([...fields, shown])];
  if (values.join() !== [...menu.options].map(({ value }) => value).join()) {
    menu.replaceChildren(
      ...values.map((value) => new Option(value ? fieldName(value) : "(as Caravan reads it)", value)),
    );
  }
  if (menu.value !== shown) menu.value = shown;
  menu.style.width = `calc(${fieldName(shown).length * 0.86}ch + 34px)`;
}
