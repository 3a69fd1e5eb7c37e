// Builders of elements. A string child always becomes a text node, so nothing that a user typed is read as markup.

/** @typedef {Node | string | false | undefined} Child */
/** @typedef {Record<string, string | number>} Attributes */

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string) => HTMLInputElement} */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {(tag: string, attributes?: Attributes, children?: Child[]) => HTMLElement} */
export const html = (tag, attributes = {}, children = []) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, children?: Child[]) => SVGElement} */
export const svg = (tag, attributes = {}, children = []) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {<E extends HTMLElement | SVGElement>(element: E, attributes: Attributes, children: Child[]) => E} */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style")
      element.style.cssText = String(value); // a strict policy forbids the attribute
    else element.setAttribute(name, String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template Row
 * @typedef {{title: string, note?: string, cell: (row: Row, index: number) => Child, kind?: "number" | "prose"}} Column
 */

/** @type {<Row>(columns: Column<Row>[], rows: Row[]) => HTMLElement} */
export function table(columns, rows) {
  const titles = columns.map(({ title, note, kind = "" }) =>
    html("th", { class: kind, scope: "col" }, [title, note && html("small", {}, [note])]),
  );
  const lines = rows.map((row, i) =>
    html(
      "tr",
      {},
      columns.map(({ cell, kind = "" }) => html("td", { class: kind }, [cell(row, i)])),
    ),
  );
  return html("table", {}, [html("thead", {}, [html("tr", {}, titles)]), html("tbody", {}, lines)]);
}

/** A list of terms with their values; those without a value are left out. @param {[string, Child][]} pairs */
export const facts = (pairs) =>
  pairs
    .filter(([, value]) => value)
    .map(([term, value]) => html("div", {}, [html("dt", {}, [term]), html("dd", {}, [value])]));

/** A bar filled to a share from 0 to 1. @param {number} share */
export const meter = (share) =>
  html("span", { class: "meter" }, [html("i", { style: `width:${100 * Math.min(1, share)}%` })]);

/** Text that stands out if it breaks a rule. @type {(text: string, broken: boolean) => Child} */
export const alarmed = (text, broken) => (broken ? html("em", { class: "alarm" }, [text]) : text);

/** The value of a custom property of the style sheet, for what is drawn on a canvas. @param {string} name */
export const theme = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Calls back when the reader switches between light and dark. @type {(repaint: () => void, signal?: AbortSignal) => void} */
export const onThemeChange = (repaint, signal) =>
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint, { signal });

/** A signal for the listeners that must end when a map is removed. @param {L.Map} map */
export function lifetime(map) {
  const life = new AbortController();
  map.on("unload", () => life.abort());
  return life.signal;
}

/** Scrolls each list that has a line for the route, and not the page, until that line shows. @param {number} route */
export function scrollToRoute(route) {
  for (const line of document.querySelectorAll(`[data-route="${route}"]`)) {
    const list = /** @type {Element} */ (line.closest(".scroll"));
    const [inner, outer] = [line.getBoundingClientRect(), list.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) list.scrollTop += inner.top - outer.top - inner.height;
  }
}

/** The index of the route whose element an event came from, or -1. @param {Event} event */
export function routeOf(event) {
  const element = /** @type {Element} */ (event.target).closest("[data-route]");
  return Number(element?.getAttribute("data-route") ?? -1);
}
