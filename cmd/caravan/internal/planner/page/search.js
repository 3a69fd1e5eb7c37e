// The search as the user sees it: its progress, and each better plan, which becomes the present step.

import { byId } from "page/dom.js";
import { count } from "page/words.js";
import { adopt } from "planner/arrangement.js";
import { bestPlan, cancel, follow, submit, withdraw } from "planner/job.js";
import { causeOf, drawRemarks, say, sentence, trouble } from "planner/news.js";
import { passing, patiently, readDay } from "planner/questions.js";

/** @typedef {import("planner/desk.js").Desk} Desk */

/** Runs the order of a desk's work, which may have been placed before a reload. */
export class Search {
  #running = new AbortController();
  #score = "";

  /** @param {Desk} desk */
  constructor(desk) {
    this.desk = desk;
    this.work = desk.work;
  }

  async run() {
    this.#running = new AbortController();
    const { signal } = this.#running;
    this.#score = "";
    this.desk.enter("searching");
    showProgress("Reading the day");
    say("Planning. Press Stop when the routes are good enough.");
    try {
      const day = await patiently(() => readDay(this.work.step.draft, signal), signal);
      this.desk.open(day);
      const id = this.#order.id ?? (await submit(this.work.step, this.#order, signal)).id;
      this.work.order = { ...this.#order, id };
      this.#end(await follow(id, signal, (job) => this.#hear(job, signal)));
    } catch (error) {
      if (!signal.aborted) this.#end(undefined, causeOf(error));
    }
  }

  /** Ends the search with its best plan. If the server is away, that is the last one seen. */
  async stop() {
    const [{ step }, order] = [this.work, this.#order];
    if (this.#running.signal.aborted) return;
    this.#running.abort();
    if (!order.id) {
      withdraw(step, order);
      return this.#end();
    }
    try {
      const job = await cancel(order.id);
      await this.#hear(job);
      this.#end(job);
    } catch (error) {
      this.#end(undefined, passing(error) ? undefined : causeOf(error));
      if (passing(error)) withdraw(step, order);
    }
  }

  get #order() {
    return /** @type {Order} */ (this.work.order);
  }

  /** @type {(job: Job, signal?: AbortSignal) => Promise<void>} */
  async #hear(job, signal) {
    showProgress(job.state === "queued" ? "Waiting for a core" : "Improving", job.share);
    const score = JSON.stringify(job.score);
    if (!score || score === this.#score) return;
    const { plan, warnings } = await bestPlan(job.id, signal);
    const day = await readDay(this.work.step.draft, signal);
    signal?.throwIfAborted();
    this.desk.open(day);
    /** @type {Remarks} */
    const remarks = { of: "search", warnings: [...job.warnings, ...warnings], notes: job.notes };
    const changes = { ...adopt(this.work.step, day, plan), remarks };
    if (this.#order.placed) this.work.amend(changes);
    else this.work.add({ ...changes, words: "Planned again." }, { ...this.#order, placed: true });
    this.#score = score;
    this.desk.draw(plan);
    drawRemarks([], remarks);
  }

  /** @type {(job?: Job, failure?: string) => void} */
  #end(job, failure = job?.error && sentence(job.error)) {
    this.#running.abort();
    if (job) {
      const warnings = [...(this.#score ? this.work.step.remarks.warnings : []), ...job.warnings];
      this.work.amend({ remarks: { of: "search", warnings, notes: job.notes } });
    }
    this.work.order = undefined;
    if (failure) trouble("search", `The search has failed. ${failure}`);
    const ending = job?.state === "done" ? "The search is done" : "The search has stopped";
    this.desk.refresh(`${ending}, with ${count(this.work.step.routes.length, "route")}.`);
  }
}

/** @type {(words: string, share?: number) => void} */
function showProgress(words, share) {
  byId("progress-words").textContent = words;
  if (share) byId("progress-bar").setAttribute("value", String(share));
  else byId("progress-bar").removeAttribute("value");
}
