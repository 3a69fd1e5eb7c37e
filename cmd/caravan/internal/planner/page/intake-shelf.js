// The day that is being prepared, as the browser keeps it over a reload. Once it is planned, it is part of the work.

import { result } from "planner/store.js";

const [version, shelf] = [1, "draft"];

/** @type {Promise<IDBDatabase> | undefined} */
let base;

/** @param {IDBTransactionMode} mode */
async function store(mode) {
  if (!base) {
    const opening = indexedDB.open("caravan-intake", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(shelf);
    base = result(opening);
  }
  return (await base).transaction(shelf, mode).objectStore(shelf);
}

/** Tells a new day from a change to a planned one, and that from a change to any other. @param {Draft} [origin] */
const markOf = (origin) =>
  JSON.stringify(origin ? [Object.values(origin.files).map(({ name, size }) => [name, size]), origin.parameters] : []);

/** @param {Draft | undefined} origin is the planned day that the draft changes @param {Draft} draft */
export async function shelve(origin, draft) {
  const files = Object.entries(draft.files).map(async ([part, file]) => [part, file.name, await file.arrayBuffer()]);
  const kept = { version, origin: markOf(origin), files: await Promise.all(files), parameters: draft.parameters };
  await result((await store("readwrite")).put(kept, shelf));
}

/** @type {(origin?: Draft) => Promise<Draft | undefined>} */
export async function shelved(origin) {
  const kept = await result((await store("readonly")).get(shelf));
  if (kept?.version !== version || kept.origin !== markOf(origin)) return undefined;
  /** @type {[part: string, name: string, bytes: ArrayBuffer][]} */
  const files = kept.files;
  const parts = files.map(([part, name, bytes]) => [part, new File([bytes], name)]);
  return { files: Object.fromEntries(parts), parameters: kept.parameters };
}

export const clearShelf = async () => result((await store("readwrite")).delete(shelf));
