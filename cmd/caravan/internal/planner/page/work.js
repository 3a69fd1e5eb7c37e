// The steps of the work, for Undo and Redo. Each change is saved before the server hears of it.

import { calm, trouble } from "planner/news.js";
import { Overtaken, Store } from "planner/store.js";

const mostSteps = 100;

export class Work {
  #store = new Store();
  /** @type {Kept} */
  #kept = { steps: [], at: -1, vehicles: [] };
  /** Ends when the last change is saved, or has failed to be. */
  saved = Promise.resolve();

  async load() {
    try {
      this.#kept = (await this.#store.load()) ?? this.#kept;
    } catch (error) {
      this.#complain(error);
    }
  }

  get begun() {
    return this.#kept.at >= 0;
  }

  get step() {
    return this.#kept.steps[this.#kept.at];
  }

  get order() {
    return this.#kept.order;
  }

  set order(order) {
    this.#change({ order });
  }

  /** Whether there is a step so far back, or ahead. @param {-1 | 1} way */
  canGo(way) {
    return this.#kept.steps[this.#kept.at + way] !== undefined;
  }

  /** @param {-1 | 1} way */
  go(way) {
    this.#change({ at: this.#kept.at + way });
  }

  /** Makes a new step of the present one. @type {(changes: Partial<Step>, order?: Order) => void} */
  add(changes, order) {
    const steps = [...this.#kept.steps.slice(0, this.#kept.at + 1), { ...this.step, ...changes }].slice(-mostSteps);
    this.#change({ steps, at: steps.length - 1, order });
  }

  /** Changes the present step. @param {Partial<Step>} changes */
  amend(changes) {
    this.#change({ steps: this.#kept.steps.with(this.#kept.at, { ...this.step, ...changes }) });
  }

  /** Gives each route the colour that its vehicle had before. @param {EditedPlan} plan */
  colour({ routes }) {
    const hues = new Map(this.#kept.vehicles.map((vehicle, hue) => [vehicle, hue]));
    for (const route of routes) {
      route.hue = hues.get(route.vehicle) ?? hues.size;
      hues.set(route.vehicle, route.hue);
    }
    if (hues.size > this.#kept.vehicles.length) this.#change({ vehicles: [...hues.keys()] });
  }

  forgetColours() {
    this.#kept = { ...this.#kept, vehicles: [] };
  }

  /** @param {Partial<Kept>} changes */
  #change(changes, insist = false) {
    this.#kept = { ...this.#kept, ...changes };
    this.saved = this.#store.save(this.#kept, insist).then(
      () => calm("store"),
      (error) => this.#complain(error),
    );
  }

  /** @param {unknown} error */
  #complain(error) {
    if (error instanceof Overtaken) {
      trouble("store", "The plan has been changed in another tab, so the edits in this one are not being saved.", {
        "Save this one instead": () => this.#change({}, true),
        "Show the other": () => location.reload(),
      });
    } else {
      const cause = error instanceof Error ? error.message || error.name : error;
      trouble("store", `This browser cannot keep the plan, so download it before you leave: ${cause}.`);
    }
  }
}
