// The day that is being prepared. Changes are made one after another, and the server reads the day after each.

import {
  choices,
  isExample,
  read,
  snapshot,
  withChoices,
  withDepot,
  withEdits,
  withFleet,
} from "planner/intake-draft.js";
import { allParts, forget, hasHeading, recall, remember } from "planner/intake-memory.js";
import { clearShelf, shelve, shelved } from "planner/intake-shelf.js";

/** @typedef {import("planner/intake-memory.js").Part} Part */

/**
 * @typedef {object} State
 * @property {Draft} draft
 * @property {Reading} reading
 * @property {Map<Part, string>} recalled what has come from the memory, in words
 * @property {Set<Part>} waiting what may yet come from it
 * @property {State} [before]
 * @property {boolean} [typed] it differs from that in the cells of one row
 */

export class Tray {
  /** @type {State | undefined} */
  state;
  /** The last thing that failed. @type {{words: string, again?: () => void} | undefined} */
  trouble;
  /** Why the browser could not keep something, or nothing. */
  unkept = "";
  /** Counts the days that have been opened. */
  edition = 0;
  opening = false;
  /** A planned day is being opened, so no other is asked for. */
  resuming = false;
  unfinished = 0;
  #queue = Promise.resolve();
  #running = new AbortController();
  #draw;
  /** The planned day that is being changed. @type {Draft | undefined} */
  #origin;

  /** @param {() => void} draw is called after every change of the above */
  constructor(draw) {
    this.#draw = draw;
  }

  /** @param {Draft | undefined} origin @param {boolean} resumes what was being prepared when the page was last left */
  async begin(origin, resumes) {
    const { signal } = this.#running;
    [this.#origin, this.resuming] = [origin, origin !== undefined];
    this.#draw();
    const left = resumes && (await shelved(origin).catch(() => undefined)); // saving will fail too, and say so
    if (signal.aborted) return;
    const first = origin ?? left;
    if (first) this.open(() => first, false);
    if (origin && left) this.#change(() => ({ draft: left }));
    await (first ? this.idle() : this.release());
    this.resuming = false;
    this.#draw();
  }

  /** The day is planned, or given up, and need not be kept here. */
  release() {
    return clearShelf().catch(() => undefined); // what cannot be opened has kept nothing
  }

  /** Gives up whatever is under way. @param {() => Promise<Draft> | Draft} make @param {boolean} recalls */
  open(make, recalls) {
    this.stop();
    this.#running = new AbortController();
    this.opening = true;
    return this.#run(
      "The file was not opened",
      () => this.open(make, recalls),
      async (signal) => {
        const waiting = new Set(recalls ? allParts : []);
        const state = await settled({ draft: await make(), recalled: new Map(), waiting }, signal);
        signal.throwIfAborted();
        this.edition++;
        return state;
      },
    );
  }

  stop() {
    this.#running.abort();
  }

  /** Resolves once every change so far is made, or has failed. */
  idle() {
    return this.#queue;
  }

  /** Without words, it lets go of the trouble. @param {string} [words] */
  complain(words) {
    this.trouble = words ? { words } : undefined;
    this.#draw();
  }

  /** @param {TableName} table @param {CellEdit[]} edits */
  edit(table, edits) {
    return this.#change(async ({ draft }, signal) => ({
      draft: await withEdits(draft, table, edits, signal),
      typed: true,
    }));
  }

  /** An empty field leaves the column to the server. @param {TableName} table @param {[string, string][]} chosen */
  choose(table, chosen) {
    return this.#change(({ draft }) => ({ draft: withChoices(draft, table, [...choices(draft, table), ...chosen]) }));
  }

  /** @param {string} depot */
  setDepot(depot) {
    if (!depot) return this.forget(["depot"]);
    return this.#change((state) => ({ draft: withDepot(state.draft, depot), ...overruled(state, ["depot"]) }));
  }

  /** @param {File} file */
  setFleet(file) {
    return this.#change(async (state) => {
      const { recalled, waiting } = overruled(state, ["fleet", "fleet columns"]);
      if (!isExample(state.draft)) waiting.add("fleet columns");
      return { draft: withFleet(state.draft, await snapshot(file)), recalled, waiting };
    });
  }

  /** @param {Part[]} parts */
  forget(parts) {
    return this.#change((state) => ({
      draft: forget(state.draft, parts, !isExample(state.draft)),
      ...overruled(state, parts),
    }));
  }

  undo() {
    return this.#run("Nothing was undone", undefined, async () => this.state?.before);
  }

  /** @param {(state: State, signal: AbortSignal) => Promise<Partial<State>> | Partial<State>} step @returns {Promise<void>} */
  #change(step) {
    return this.#run(
      "The change was not made",
      () => this.#change(step),
      async (signal) => {
        const before = this.state;
        return before && settled({ ...before, typed: false, ...(await step(before, signal)), before }, signal);
      },
    );
  }

  /** @param {string} failure @param {(() => void) | undefined} again @param {(signal: AbortSignal) => Promise<State | undefined>} next */
  #run(failure, again, next) {
    const { signal } = this.#running;
    if (this.unfinished++ === 0) this.trouble = undefined;
    queueMicrotask(this.#draw);
    this.#queue = this.#queue.then(async () => {
      try {
        signal.throwIfAborted();
        this.state = (await next(signal)) ?? this.state;
        await this.#remember();
      } catch (error) {
        const { message, passing } = /** @type {import("planner/api.js").ApiError} */ (error);
        if (!signal.aborted) this.trouble = { words: `${failure}: ${message}`, again: passing ? again : undefined };
      }
      if (!signal.aborted) this.opening = false;
      this.unfinished--;
      queueMicrotask(this.#draw);
    });
    return this.#queue;
  }

  async #remember() {
    if (!this.state) return;
    const { draft, reading } = this.state;
    const planned = draft === this.#origin;
    const keeping = [
      planned ? this.release() : shelve(this.#origin, draft),
      planned || isExample(draft) || remember(draft, reading),
    ];
    this.unkept = await Promise.all(keeping).then(
      () => "",
      (error) => `This browser cannot keep your changes over a reload, or for the next file: ${error.message}`,
    );
  }
}

/** The user has decided some parts, so the memory has no say in them. @param {State} state @param {Part[]} parts */
const overruled = ({ recalled, waiting }, parts) => ({
  recalled: new Map([...recalled].filter(([part]) => !parts.includes(part))),
  waiting: new Set([...waiting].filter((part) => !parts.includes(part))),
});

/** Reads a draft, and adds what is remembered. @type {(state: Omit<State, "reading">, signal: AbortSignal) => Promise<State>} */
async function settled(state, signal) {
  const [reading, waiting] = [await read(state.draft, signal), new Set(state.waiting)];
  const pruned = withoutLostChoices(state.draft, reading);
  if (pruned) return settled({ ...state, draft: pruned }, signal);
  const found = recall(state.draft, reading, waiting);
  if (!found) return { ...state, reading, waiting };
  const recalled = new Map(state.recalled).set(found.part, found.words);
  return settled({ ...state, draft: found.draft, recalled, waiting }, signal);
}

/** A column without a heading goes with its last cell, and so does its menu. @param {Draft} draft @param {Reading} reading */
function withoutLostChoices(draft, reading) {
  for (const table of /** @type {const} */ (["stops", "fleet"])) {
    const all = [...choices(draft, table)];
    const kept = all.filter(([heading]) => hasHeading(reading[table], heading));
    if (reading[table] && kept.length < all.length) return withChoices(draft, table, kept);
  }
  return undefined;
}
