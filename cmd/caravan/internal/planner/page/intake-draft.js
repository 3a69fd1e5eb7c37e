// Drafts, and what the server makes of them. A draft is never changed: each function gives another.

import { call, post, unbroken } from "planner/api.js";

/** @type {(draft: Draft, signal?: AbortSignal) => Promise<Reading>} */
export const read = async (draft, signal) => unbroken((await post("/v1/read", draft, { signal })).json());

/**
 * The server makes the edits in the file itself, so all else in it keeps its meaning.
 * @type {(draft: Draft, table: TableName, edits: CellEdit[], signal?: AbortSignal) => Promise<Draft>}
 */
export async function withEdits(draft, table, edits, signal) {
  /** @type {Draft["parameters"]} */
  const parameters = [["table", table]];
  for (const edit of edits) parameters.push(["edit", JSON.stringify(edit)]);
  const content = await unbroken((await post("/v1/edit", draft, { parameters, signal })).arrayBuffer());
  const part = table in draft.files ? table : "stops"; // a workbook may have both
  return { ...draft, files: { ...draft.files, [part]: new File([content], draft.files[part].name) } };
}

/** A browser refuses to send a file that has changed on the disk since it was chosen. @param {File} file */
export async function snapshot(file) {
  const largest = 256 * 2 ** 20; // the server refuses such a file, and says why
  return file.size > largest ? file : new File([await file.arrayBuffer()], file.name);
}

const exampleName = "Example day.csv";

/** @returns {Promise<Draft>} */
export async function example() {
  /** @type {(path: string, name: string) => Promise<File>} */
  const fetched = async (path, name) =>
    new File([await unbroken((await call(`/assets/example/${path}`)).blob())], name);
  const [stops, fleet] = await Promise.all([
    fetched("stops.csv", exampleName),
    fetched("fleet.csv", "Example fleet.csv"),
  ]);
  return { files: { stops, fleet }, parameters: [] };
}

/** Nothing is remembered of the example, or recalled for it. @param {Draft} draft */
export const isExample = (draft) => draft.files.stops.name === exampleName;

/** The fields that the user has chosen, by heading. @type {(draft: Draft, table: TableName) => Map<string, string>} */
export function choices(draft, table) {
  const chosen = new Map();
  for (const [name, value] of draft.parameters) {
    const [, own, field, heading] = /^(\w+)\.([^=]*)=(.*)$/s.exec(value) ?? [];
    if (name === "column" && own === table) chosen.set(heading, field);
  }
  return chosen;
}

/** Replaces a table's choices. @type {(draft: Draft, table: TableName, chosen: Iterable<[string, string]>) => Draft} */
export function withChoices(draft, table, chosen) {
  const parameters = draft.parameters.filter(([name, value]) => name !== "column" || !value.startsWith(`${table}.`));
  for (const [heading, field] of new Map(chosen)) {
    if (field) parameters.push(["column", `${table}.${field}=${heading}`]);
  }
  return { ...draft, parameters };
}

/** @param {Draft} draft */
export const depotOf = (draft) => draft.parameters.find(([name]) => name === "depot")?.[1] ?? "";

/** @type {(draft: Draft, depot: string) => Draft} */
export function withDepot(draft, depot) {
  const parameters = draft.parameters.filter(([name]) => name !== "depot");
  if (depot) parameters.push(["depot", depot]);
  return { ...draft, parameters };
}

/** @type {(draft: Draft, fleet?: File) => Draft} */
export function withFleet(draft, fleet) {
  const { fleet: _, ...files } = draft.files;
  return withChoices({ ...draft, files: fleet ? { ...files, fleet } : files }, "fleet", []);
}

/** What the cells of a stop have been read as. @param {Stop} stop */
export const gist = ({ x, y, deliveries = [], pickups = [], windows }) =>
  JSON.stringify([x, y, deliveries.filter(Boolean), pickups.filter(Boolean), windows.map(({ words }) => words)]);

/**
 * A table's numbers and times are read by what all its cells show, so a change to one row can change others.
 * @type {(before?: Day, after?: Day) => Stop[]}
 */
export function changedTogether(before, after) {
  const kept = new Set(after?.stops.map(gist));
  const changed = before && after ? before.stops.filter((stop) => !stop.depot && !kept.has(gist(stop))) : [];
  return changed.length > 1 ? changed : [];
}
