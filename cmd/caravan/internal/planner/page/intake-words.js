// The server's messages for people who have no terminal: where one names a flag, it names a part of the page instead.

import { html } from "page/dom.js";
import { button } from "planner/intake-parts.js";

/** @type {Record<string, string>} */
const fieldNames = {
  note: "note only",
  lat: "latitude",
  lon: "longitude",
  position: "latitude, longitude",
  "lon lat": "longitude, latitude",
  demand: "load",
  open: "earliest",
  close: "latest",
  window: "time window",
  "open 2": "earliest 2",
  "close 2": "latest 2",
  "window 2": "time window 2",
  service: "time at stop",
  "service (s)": "time at stop (s)",
  "service (h)": "time at stop (h)",
  setup: "setup time",
  street: "street or address",
  start: "start depot",
  end: "end depot",
};

/** @param {string} field */
export const fieldName = (field) => (Object.hasOwn(fieldNames, field) ? fieldNames[field] : field);

/** In order. @type {[RegExp, string][]} */
const rewordings = [
  [/no format fits: /g, ""],
  [/, or (addresses and|as an address with) --geocode URL|; for addresses, give --geocode URL/g, ""],
  [/give --geocode URL/g, "the server must be started with --geocode"],
  [/--geocode finds no column of addresses/g, "no column is known to have addresses"],
  [/name them with --column .*position=HEADING/g, "choose them in the menus above the columns"],
  [/give --column \S+=HEADING/g, "use the menu above the column"],
  [/with --column \S+=HEADING/g, "in the menu above its column"],
  [/or --column \S+=HEADING/g, "or one chosen so in its menu"],
  [/with --depot [A-Z,]*[A-Z]/g, "under Depot"],
  [/give --depot ID/g, "type its id under Depot"],
  [/by --depot/g, "as you have set it"],
  [/--depot/g, "your choice of depot"],
  [/with --(fleet|capacity)/g, "under Vehicles"],
  [/give --fleet/g, "list the vehicles"],
  [/--fleet/g, "the table under Vehicles"],
];

/** @typedef {[heading: string, field: string][]} Chosen */

const quoted = String.raw`"(?:[^"\\]|\\.)*"`;
const otherFields = "(?:, or [a-z ]+)*; note=… ends this warning";
const pieces = new RegExp(`((?:give )?--column ${quoted}(?: --column ${quoted})*…?(?:${otherFields})?|${quoted})`);

/**
 * What is in quotes is the user's own text, and stays as it is. A flag that would choose columns becomes a button that
 * does, if there is a table to choose in.
 * @type {(cause: string, table?: Table, choose?: (chosen: Chosen) => void) => (Node | string)[]}
 */
export function inPlainWords(cause, table, choose) {
  return cause.split(pieces).flatMap((piece, i) => {
    if (i % 2 === 0) return linked(rewordings.reduce((text, [flag, words]) => text.replace(flag, words), piece));
    if (piece.startsWith('"')) return [piece];
    const chosen = [...piece.matchAll(new RegExp(quoted, "g"))].map(([text]) => choiceIn(text, table));
    const words = chosen.map(([heading, field]) => `“${heading}” as ${fieldName(field)}`).join(" and ");
    if (!choose || chosen.some(([heading]) => !heading)) return ["use the menu above the column"];
    if (cause.startsWith(piece)) return [`reading ${words}`];
    /** @type {(label: string, chosen: Chosen) => HTMLElement} */
    const offer = (label, those) => button(label, () => choose(those), { class: "link" });
    const [[heading]] = chosen;
    const others = [...piece.slice(piece.lastIndexOf('"')).matchAll(/, or ([a-z ]+)/g)].map(([, field]) => field);
    return [
      offer(`read ${words}`, chosen),
      ...others.flatMap((field) => [", or ", offer(`as ${fieldName(field)}`, [[heading, field]])]),
      ...(piece.endsWith("warning") ? ["; or ", offer("keep it a note", [[heading, "note"]])] : []),
    ];
  });
}

/** Makes a link of each part of the page that is named. @param {string} text */
const linked = (text) =>
  text
    .split(/(?<=under )(Depot|Vehicles)/)
    .map((part, i) =>
      i % 2 ? html("a", { href: part === "Depot" ? "#intake-depots" : "#intake-fleet" }, [part]) : part,
    );

/** The heading is empty unless the table has it. @type {(text: string, table?: Table) => [heading: string, field: string]} */
function choiceIn(text, table) {
  const column = table?.columns.find(({ heading }) => text.endsWith(`=${JSON.stringify(heading).slice(1)}`));
  return [column?.heading ?? "", text.slice(1, text.indexOf("=")).replace(/^(stops|fleet)\./, "")];
}
