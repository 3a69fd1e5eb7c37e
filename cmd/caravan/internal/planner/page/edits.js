// What the dispatcher can do to a plan. Each edit becomes a step of the work, which the server then judges.

import { insert, routeWith, sameRoutes, stopsOf, tidy, toggled, without, withRoute } from "planner/arrangement.js";
import { causeOf, say } from "planner/news.js";
import { passing, placements } from "planner/questions.js";

export class Edits {
  /** Edits are made one after another, for some must first ask the server. */
  #queue = Promise.resolve();

  /** @param {import("planner/desk.js").Desk} desk */
  constructor(desk) {
    this.desk = desk;
    this.work = desk.work;
  }

  /** Tells the user if not. */
  get allowed() {
    if (this.work.order) say("Press Stop first: the search is still changing the routes.");
    return !this.work.order;
  }

  /** Does something in its turn, unless a search is running. @param {() => unknown} edit */
  inTurn(edit) {
    this.#queue = this.#queue
      .then(async () => void (this.allowed && (await edit())))
      .catch((error) => say("Nothing has changed.", causeOf(error)));
  }

  /** @param {-1 | 1} way */
  go(way) {
    this.inTurn(() => {
      if (!this.work.canGo(way)) return say(`There is nothing to ${way < 0 ? "undo" : "redo"}.`);
      const left = this.work.step;
      this.work.go(way);
      this.desk.refresh(way < 0 ? `Undone: ${left.words}` : `Done again: ${this.work.step.words}`);
    });
  }

  /** @type {(stop: number, target: Target) => void} */
  move(stop, { vehicle, name, gap }) {
    const { id, shipment, with: fellows } = this.desk.day.stops[stop];
    this.inTurn(async () => {
      const { step } = this.work;
      const accompanied = (shipment || fellows) && routeWith(step, id)?.vehicle !== vehicle;
      const advice = accompanied || (vehicle && !gap) ? await adviceOn(step, id, vehicle) : undefined;
      const [moves, best] = [advice?.moves ?? [id], advice?.placements[0]];
      if (!vehicle) return this.#commit(without(step, moves), `Left ${named(id, moves)} unserved.`);
      let moved = best ? withRoute(without(step, moves), vehicle, best.stops) : step;
      if (gap || !best) moved = insert(moved, id, vehicle, gap);
      this.#commit(moved, `Moved ${named(id, best ? moves : [])} to ${name}, ${placeOf(moved, id)}.`);
    });
  }

  /** Takes a placement that was found for a step. @type {(id: string, asked: Step, moves: string[], way: Placement) => void} */
  take(id, asked, moves, { vehicle, name, stops }) {
    this.inTurn(() => {
      if (!sameRoutes(asked, this.work.step)) throw new Error("the plan has changed since that place was found");
      const moved = withRoute(without(this.work.step, moves), vehicle, stops);
      this.#commit(moved, `Moved ${named(id, moves)} to ${name}, ${placeOf(moved, id)}.`);
    });
  }

  /** Swaps a stop with the one before it, or after it. @type {(stop: number, way: -1 | 1) => void} */
  shift(stop, way) {
    const { id } = this.desk.day.stops[stop];
    this.inTurn(() => {
      const { vehicle = "", stops = [] } = routeWith(this.work.step, id) ?? {};
      const i = stops.indexOf(id);
      if (i < 0) return say(`${id} is on no route.`);
      if (stops[i + way] === undefined) return say(`${id} is ${way < 0 ? "first" : "last"} already.`);
      const moved = withRoute(this.work.step, vehicle, stops.with(i, stops[i + way]).with(i + way, id));
      this.#commit(moved, `Moved ${id} ${way < 0 ? "earlier" : "later"}, ${placeOf(moved, id)}.`);
    });
  }

  /** @type {(vehicle: string, visit: number, depot: string) => void} */
  dropReload(vehicle, visit, depot) {
    this.inTurn(() => {
      const stops = stopsOf(this.work.step, vehicle);
      if (stops[visit - 1] !== depot) throw new Error("the route has changed since it was drawn");
      this.#commit(withRoute(this.work.step, vehicle, stops.toSpliced(visit - 1, 1)), `Removed a reload at ${depot}.`);
    });
  }

  /** @param {number} stop */
  lockStop(stop) {
    const { id } = this.desk.day.stops[stop];
    this.inTurn(() => {
      if (!routeWith(this.work.step, id)) return say(`${id} is on no route, so it cannot be locked.`);
      const lockedStops = toggled(this.work.step.lockedStops, id);
      this.#add({ lockedStops, words: lockedStops.includes(id) ? `Locked ${id} to its vehicle.` : `Unlocked ${id}.` });
    });
  }

  /** @param {EditedRoute} route */
  lockRoute({ vehicle, name }) {
    this.inTurn(() => {
      const lockedRoutes = toggled(this.work.step.lockedRoutes, vehicle);
      this.#add({ lockedRoutes, words: `${lockedRoutes.includes(vehicle) ? "Locked" : "Unlocked"} ${name}.` });
    });
  }

  /** @type {(arrangement: Arrangement, words: string) => void} */
  #commit(arrangement, words) {
    const tidied = tidy(arrangement, this.desk.day);
    if (sameRoutes(tidied, this.work.step)) say("It is there already.");
    else this.#add({ ...tidied, words });
  }

  /** @param {Partial<Step> & {words: string}} changes */
  #add(changes) {
    this.work.add(changes);
    this.desk.refresh(changes.words);
  }
}

/** Asks what moves with a stop, and where it goes best. While the server is away, an edit does without. */
async function adviceOn(/** @type {Step} */ step, /** @type {string} */ id, /** @type {string | undefined} */ vehicle) {
  try {
    return await placements(step, id, vehicle);
  } catch (error) {
    if (passing(error)) return undefined;
    throw error;
  }
}

/** @type {(id: string, moves: string[]) => string} */
const named = (id, moves) =>
  moves.length > 1 ? `${id} (with ${moves.filter((other) => other !== id).join(", ")})` : id;

/** @type {(arrangement: Arrangement, id: string) => string} */
function placeOf(arrangement, id) {
  const stops = routeWith(arrangement, id)?.stops ?? [];
  return `as stop ${stops.indexOf(id) + 1} of ${stops.length}`;
}
