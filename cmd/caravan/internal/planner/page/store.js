// The work as the browser keeps it, in IndexedDB. It holds only what the user gave and decided; the server tells the rest.

const version = 1;
const shelf = "work";

/** @typedef {Omit<Draft, "files"> & {files: Record<string, {name: string, bytes: ArrayBuffer}>}} PackedDraft */

/** @type {WeakMap<Draft, PackedDraft>} */
const packed = new WeakMap();

/** Copies a draft's files, which could otherwise change on the disk. Only such a draft can be saved. @param {Draft} draft */
export async function settle(draft) {
  const files = Object.entries(draft.files)
    .filter(([, file]) => file)
    .map(async ([part, file]) => [part, { name: file.name, bytes: await file.arrayBuffer() }]);
  return unpack({ ...draft, files: Object.fromEntries(await Promise.all(files)) });
}

/** @type {(kept: PackedDraft) => Draft} */
function unpack(kept) {
  const files = Object.entries(kept.files).map(([part, { name, bytes }]) => [part, new File([bytes], name)]);
  const draft = { ...kept, files: Object.fromEntries(files) };
  packed.set(draft, kept);
  return draft;
}

/** Another tab has saved since this one did. */
export class Overtaken extends Error {}

export class Store {
  /** @type {IDBDatabase | undefined} */
  #base;
  #tab = Math.random();
  /** Who had saved last when this tab loaded, and when. */
  #loaded = "";
  /** Those on the shelf, which are large and so are written only when they change. @type {Draft[]} */
  #drafts = [];

  /** @returns {Promise<Kept | undefined>} */
  async load() {
    const opening = indexedDB.open("caravan", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(shelf);
    const base = await result(opening);
    const store = base.transaction(shelf).objectStore(shelf);
    const [stamp, kept, drafts] = await Promise.all(["stamp", "plan", "drafts"].map((key) => result(store.get(key))));
    if (kept && kept.version !== version) throw new Error("what it holds is from a newer Caravan");
    [this.#base, this.#loaded, this.#drafts] = [base, stamp ?? "", (drafts ?? []).map(unpack)];
    if (!kept) return undefined;
    const steps = kept.steps.map((/** @type {{draft: number}} */ step) => ({
      ...step,
      draft: this.#drafts[step.draft],
    }));
    return { ...kept, steps };
  }

  /** Resolves once it is on the disk. Unless it insists, it leaves another tab's work alone. @type {(kept: Kept, insist: boolean) => Promise<void>} */
  save(kept, insist) {
    return new Promise((resolve, reject) => {
      if (!this.#base) throw new Error("its storage cannot be opened");
      const transaction = this.#base.transaction(shelf, "readwrite");
      const store = transaction.objectStore(shelf);
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => {
        this.#drafts = [];
        reject(transaction.error ?? new Overtaken());
      };
      const stamp = store.get("stamp");
      stamp.onsuccess = () => {
        const last = stamp.result ?? "";
        if (insist || last === this.#loaded || last.startsWith(`${this.#tab} `)) this.#write(store, kept);
        else transaction.abort();
      };
    });
  }

  /** @type {(store: IDBObjectStore, kept: Kept) => void} */
  #write(store, kept) {
    const drafts = [...new Set(kept.steps.map(({ draft }) => draft))];
    if (drafts.some((draft, i) => draft !== this.#drafts[i])) {
      store.put(
        drafts.map((draft) => packed.get(draft)),
        "drafts",
      );
      this.#drafts = drafts;
    }
    const steps = kept.steps.map((step) => ({ ...step, draft: drafts.indexOf(step.draft) }));
    store.put({ ...kept, version, steps }, "plan");
    store.put(`${this.#tab} ${performance.now()}`, "stamp");
  }
}

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
export const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
