// Keeps what is drawn in step with the work, by asking the server to judge each step.

import { byId } from "page/dom.js";
import { adopt, idsOn, sameRoutes } from "planner/arrangement.js";
import { calm, causeOf, drawRemarks, say, sayOutcome, trouble } from "planner/news.js";
import { check, patiently, readDay } from "planner/questions.js";
import { blank, sketch, twins } from "planner/sketch.js";

// An answer that takes longer than this, in milliseconds, is not waited for: the edit is drawn without its times.
const longestWait = 1000;

/** @typedef {"searching" | "checking" | "unchecked" | "checked"} State */

export class Desk {
  /** The last plan of this day that the server has judged. */
  judged = blank;
  /** @type {State} */
  state = "checking";
  #asking = new AbortController();
  /** The server may have roads for this day. */
  #roads = false;

  /** @param {import("planner/work.js").Work} work @param {import("planner/board.js").Board} board */
  constructor(work, board) {
    this.work = work;
    this.board = board;
  }

  get day() {
    return this.board.scene.day;
  }

  /** @param {State} state */
  enter(state) {
    const searching = state === "searching";
    if (searching) {
      this.#asking.abort();
      this.board.select(-1);
      for (const topic of ["search", "plan"]) calm(topic);
    }
    if (searching !== (this.state === "searching")) byId("plan").textContent = searching ? "Stop" : "Plan again";
    this.state = document.body.dataset.state = state;
    for (const id of ["new-order", "change-day", "new-day"]) byId(id).ariaDisabled = String(searching);
    byId("undo").ariaDisabled = String(searching || !this.work.canGo(-1));
    byId("redo").ariaDisabled = String(searching || !this.work.canGo(1));
  }

  /** Shows a day, unless it is the one that is shown. @param {Day} day */
  open(day) {
    if (day === this.board.scene?.day) return;
    [this.judged, this.#roads] = [blank, day.geometry === "sphere"];
    this.board.open({ day, plan: blank, step: this.work.step });
  }

  /** Takes the server's view of the present step. @param {EditedPlan} plan */
  draw(plan) {
    const twin = twins(this.day, this.judged);
    if (this.#roads)
      for (const route of plan.routes) route.roads ??= twin(route.vehicle, idsOn(this.day, route))?.roads;
    this.judged = plan;
    this.#show(plan);
  }

  /** Has the present step judged and drawn, and then says what has come of it. @param {string} words */
  async refresh(words) {
    this.#asking.abort();
    this.#asking = new AbortController();
    const { signal } = this.#asking;
    this.enter("checking");
    let timer = 0;
    try {
      this.open(await patiently(() => readDay(this.work.step.draft, signal), signal));
      const meanwhile = () => !signal.aborted && this.#sketch(words);
      timer = setTimeout(meanwhile, longestWait);
      const verdict = await patiently(() => check(this.work.step, signal), signal, meanwhile);
      this.#accept(verdict, words);
      if (this.#roads && verdict.plan.routes.some(({ roads }) => !roads)) this.#followRoads(verdict, signal);
    } catch (error) {
      if (!signal.aborted) this.#refuse(words, error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** @type {(verdict: Verdict, words: string) => void} */
  #accept({ plan, warnings }, words) {
    const [old, arranged] = [this.judged, adopt(this.work.step, this.day, plan)];
    if (!sameRoutes(arranged, this.work.step)) this.work.amend(arranged);
    calm("plan");
    this.enter("checked");
    this.draw(plan);
    drawRemarks(warnings, this.work.step.remarks);
    sayOutcome(words, this.day, plan, old === blank ? undefined : old);
  }

  /** @type {(words: string, error: unknown) => void} */
  #refuse(words, error) {
    if (this.board.scene) this.#sketch(words);
    const remedy = this.work.canGo(-1) ? " Undo takes back the last change." : "";
    trouble("plan", `This plan cannot be checked. ${causeOf(error)}${remedy}`, {
      "Try again": () => this.refresh(words),
    });
  }

  /** @param {string} words */
  #sketch(words) {
    if (this.state === "unchecked") return;
    this.enter("unchecked");
    this.#show(sketch(this.day, this.work.step, this.judged), false);
    say(`${words} The times and rules are not checked yet.`);
  }

  /** @param {EditedPlan} plan */
  #show(plan, checked = true) {
    this.work.colour(plan);
    this.board.draw({ day: this.day, plan, step: this.work.step }, checked);
  }

  /** Roads are slow to get, so they come after the edit is drawn. @type {(straight: Verdict, signal: AbortSignal) => Promise<void>} */
  async #followRoads(straight, signal) {
    /** @type {Verdict} */
    const { plan, warnings } = await check(this.work.step, signal, true).catch((error) => ({
      plan: this.judged,
      warnings: [`the routes are drawn in straight lines: ${error.message}`, ...straight.warnings],
    }));
    if (signal.aborted) return;
    drawRemarks(warnings, this.work.step.remarks);
    if (plan !== this.judged && plan.routes.some(({ roads }) => roads)) {
      for (const [r, route] of this.judged.routes.entries()) route.roads = plan.routes[r].roads;
      this.board.drawMap();
    } else if (warnings.length === straight.warnings.length) this.#roads = false;
  }
}
