// The columns, depot and vehicles that the browser keeps for the next day's file.

import { choices, depotOf, withChoices, withDepot, withFleet } from "planner/intake-draft.js";

/**
 * @typedef {object} Memory
 * @property {1} version
 * @property {Record<TableName, [heading: string, field: string][]>} columns
 * @property {{at: string, geometry: Day["geometry"]}} [depot]
 * @property {{name: string, base64: string}} [fleet]
 */

/** @typedef {"stops columns" | "fleet columns" | "depot" | "fleet"} Part */

const key = "caravan-intake";

/** What another version has kept, or what cannot be had, counts as nothing. @returns {Memory} */
function load() {
  /** @type {Memory} */
  const nothing = { version: 1, columns: { stops: [], fleet: [] } };
  try {
    const kept = JSON.parse(localStorage.getItem(key) ?? "{}");
    return kept.version === nothing.version ? { ...nothing, ...kept } : nothing;
  } catch {
    return nothing;
  }
}

/** It throws if the browser has no room. @param {Memory} memory */
const save = (memory) => localStorage.setItem(key, JSON.stringify(memory));

/** @type {(table: Table | undefined, heading: string) => boolean} */
export const hasHeading = (table, heading) => table?.columns.some((column) => column.heading === heading) ?? false;

/** A depot and vehicles are kept only once they are part of a sound day. @param {Draft} draft @param {Reading} reading */
export async function remember(draft, reading) {
  const { day } = reading;
  const file = day && draft.files.fleet;
  const fleet = file && { name: file.name, base64: await inBase64(file) };
  const memory = load();
  for (const table of /** @type {const} */ (["stops", "fleet"])) {
    const others = memory.columns[table].filter(([heading]) => !hasHeading(reading[table], heading));
    memory.columns[table] = [...new Map([...others, ...choices(draft, table)])];
  }
  if (day && depotOf(draft)) memory.depot = { at: depotOf(draft), geometry: day.geometry };
  save({ ...memory, fleet: fleet ?? memory.fleet });
}

/** @param {File} file */
const inBase64 = async (file) =>
  btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));

/** Takes parts out of the memory and out of a draft. @type {(draft: Draft, parts: Part[], fromMemory: boolean) => Draft} */
export function forget(draft, parts, fromMemory) {
  let rest = draft;
  if (parts.includes("stops columns")) rest = withChoices(rest, "stops", []);
  if (parts.includes("fleet columns")) rest = withChoices(rest, "fleet", []);
  if (parts.includes("depot")) rest = withDepot(rest, "");
  if (parts.includes("fleet")) rest = withFleet(rest);
  const memory = load();
  for (const part of /** @type {const} */ (["depot", "fleet"])) {
    if (fromMemory && parts.includes(part) && memory[part]) {
      delete memory[part];
      save(memory);
    }
  }
  return rest; // the choices go when this is remembered
}

/** @typedef {(draft: Draft, reading: Reading, memory: Memory) => [Draft, words: string] | undefined} Recaller */

/** @type {(table: TableName) => Recaller} */
const columnsOf = (table) => (draft, reading, memory) => {
  const known = memory.columns[table].filter(([heading]) => hasHeading(reading[table], heading));
  if (known.length === 0) return undefined;
  return [withChoices(draft, table, known), known.map(([heading, field]) => `“${heading}” as ${field}`).join(", ")];
};

/** @type {Recaller} */
function depot(draft, reading, { depot: kept }) {
  const fits = reading.lacks_depot && kept && kept.geometry === reading.day?.geometry;
  return fits ? [withDepot(draft, kept.at), `the depot at ${kept.at}`] : undefined;
}

/** @type {Recaller} */
function fleet(draft, { day, stops }, { fleet: kept }) {
  const silent = day && !day.fleet.named && !day.fleet.size && day.fleet.types[0].capacities.every((c) => c === null);
  if (!kept || !stops || !silent) return undefined;
  const file = new File([Uint8Array.from(atob(kept.base64), (letter) => letter.charCodeAt(0))], kept.name);
  return [withFleet(draft, file), `the vehicles of ${kept.name}`];
}

/** Each part, with what the reading must have before it can be told whether it is wanted. @type {[Part, keyof Reading, Recaller][]} */
const recallers = [
  ["stops columns", "stops", columnsOf("stops")],
  ["fleet columns", "fleet", columnsOf("fleet")],
  ["depot", "day", depot],
  ["fleet", "day", fleet],
];

export const allParts = recallers.map(([part]) => part);

/**
 * Gives a draft one remembered part that it lacks. Each part that has had its turn leaves the set.
 * @type {(draft: Draft, reading: Reading, waiting: Set<Part>) => {draft: Draft, part: Part, words: string} | undefined}
 */
export function recall(draft, reading, waiting) {
  for (const [part, needed, recaller] of recallers) {
    const recalled = reading[needed] && waiting.delete(part) && recaller(draft, reading, load());
    if (recalled) return { draft: recalled[0], part, words: recalled[1] };
  }
  return undefined;
}
