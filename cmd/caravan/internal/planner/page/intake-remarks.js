// Faults, warnings and notes: all in one list, and each in words for its place in a table.

import { html } from "page/dom.js";
import { button, tag } from "planner/intake-parts.js";
import { inPlainWords } from "planner/intake-words.js";

/** @typedef {import("planner/intake-tray.js").Tray} Tray */
/** @typedef {Remark & {kind: import("planner/intake-parts.js").Kind}} Said */

/** Faults first. The doubts about columns are among the warnings, unless the reading has failed. @param {Reading} reading */
export function remarksOf(reading) {
  const doubts = /** @type {const} */ (["stops", "fleet"]).flatMap((name) => {
    const table = reading[name];
    return (table?.columns ?? []).flatMap(({ doubt }, column) =>
      table && doubt ? [{ table: name, line: table.line, columns: [column], cause: doubt }] : [],
    );
  });
  const causes = new Set(reading.warnings.map(({ cause }) => cause));
  const further = doubts.filter(({ cause }) => !causes.has(cause) && causes.add(cause));
  /** @type {(kind: Said["kind"], remarks: Remark[]) => Said[]} */
  const as = (kind, remarks) => remarks.map((remark) => ({ ...remark, kind }));
  return [...as("faulty", reading.faults), ...as("doubt", [...reading.warnings, ...further])];
}

/** @type {(tray: Tray, remark: Remark) => (Node | string)[]} */
export function worded(tray, { cause, table: name, columns = [] }) {
  const table = name && tray.state?.reading[name];
  if (!name || !table) return inPlainWords(cause);
  const words = inPlainWords(cause, table, (chosen) => tray.choose(name, chosen));
  const column = table.columns[columns[0]];
  if (!column || !cause.includes(`is taken as ${column.field}; if it is not`)) return words;
  const agree = () => tray.choose(name, [[column.heading, column.field]]);
  return [...words, ". ", button("It is right", agree, { class: "link" })];
}

/** @type {(tray: Tray, show: (remark: Remark) => void) => {element: HTMLElement, draw: (reading: Reading, changed: Stop[]) => void}} */
export function remarkList(tray, show) {
  const element = html("section", { id: "intake-remarks", class: "card", "aria-label": "Faults and warnings" });
  /** @param {Reading} reading @param {Stop[]} changed by the last edit, though it was to one row */
  const draw = (reading, changed) => {
    const mostListed = 200;
    const all = remarksOf(reading);
    const items = all.slice(0, mostListed).map((said) => {
      const place = placeOf(said, reading);
      const link = place && button(place, () => show(said), { class: "link where" });
      return html("li", {}, [tag(said.kind), html("p", {}, [link, ...worded(tray, said)])]);
    });
    if (all.length > mostListed)
      items.push(html("li", {}, [`${all.length - mostListed} more are shown at their rows.`]));
    if (lacksGeocoder(reading)) items.unshift(html("li", {}, [tag("faulty"), html("p", {}, [noGeocoder])]));
    if (changed.length > 0) items.unshift(html("li", {}, [tag("doubt"), html("p", {}, [spread(changed)])]));
    element.replaceChildren(html("ul", { class: "intake-said", tabindex: 0 }, items));
    element.hidden = items.length === 0;
  };
  return { element, draw };
}

/** @param {Stop[]} changed */
const spread = (changed) =>
  `Your change has altered how ${changed.length} stops are read, such as “${changed[0].id}” and “${changed[1].id}”. ` +
  "If you did not mean that, press Undo, and write it as the other rows do.";

const noGeocoder =
  "This server does not look up addresses, so each stop needs its latitude and longitude. " +
  "Whoever runs the server can change that.";

/** @param {Reading} reading */
const lacksGeocoder = ({ geocoder, faults }) =>
  !geocoder && faults.some(({ cause }) => /addresses under .* --geocode/.test(cause));

/** @type {(remark: Remark, reading: Reading) => string} */
function placeOf({ table, line }, reading) {
  if (!table) return "";
  const name = table === "fleet" ? "Vehicles" : "Stops";
  if (line === 0) return name;
  return line === reading[table]?.line ? `${name}, headings` : `${name}, row ${line}`;
}
