// The planning page: it leads from the day to its plan and back, and joins the toolbar to the editor.

import { byId, html, inputById } from "page/dom.js";
import { nothingArranged } from "planner/arrangement.js";
import { Board } from "planner/board.js";
import { carryOver } from "planner/carry.js";
import { Desk } from "planner/desk.js";
import { offerDownloads } from "planner/downloads.js";
import { Edits } from "planner/edits.js";
import { askNewOrder, mountIntake } from "planner/intake.js";
import { newOrder } from "planner/job.js";
import { listenToKeys, offerFinder } from "planner/keys.js";
import { drawRemarks, say } from "planner/news.js";
import { days } from "planner/questions.js";
import { Search } from "planner/search.js";
import { settle } from "planner/store.js";
import { Work } from "planner/work.js";

export const work = new Work();
/** @type {Board} */
export const board = new Board(() => edits);
const desk = new Desk(work, board);
/** @type {Edits} */
export const edits = new Edits(desk);
const search = new Search(desk);

/** Shows the first step, for a new day or to change the present one. @param {Draft} [draft] */
function showIntake(draft) {
  const element = html("div", { id: "intake" });
  byId("first-step").replaceChildren(element);
  byId("back").hidden = !work.begun;
  board.select(-1);
  turnTo("day");
  mountIntake(element, { draft, onReady: (given, day) => edits.inTurn(() => begin(given, day, draft !== undefined)) });
}

/** @param {"day" | "plan"} step */
function turnTo(step) {
  document.body.dataset.step = step;
  byId("editor").hidden = step !== "plan";
  if (step === "plan") byId("first-step").replaceChildren();
  if (step === "plan") board.atlas.map?.leaflet.invalidateSize();
  byId("news").replaceChildren();
  scrollTo(0, 0);
  if (document.body.classList.contains("ready")) byId("title").focus();
}

/** @type {(given: Draft, day: Day) => Promise<Draft>} */
async function keep(given, day) {
  const draft = await settle(given);
  days.set(draft, day);
  return draft;
}

/** Goes on to a day's plan: what is left of the present one, or else a new one. @type {(given: Draft, day: Day, changed: boolean) => Promise<void>} */
export async function begin(given, day, changed) {
  const draft = await keep(given, day);
  const carried = changed ? await carryOver(work.step, draft, day) : undefined;
  turnTo("plan");
  if (carried?.routes.length) {
    work.add(carried);
    desk.refresh(carried.words);
    return;
  }
  /** @type {Remarks} */
  const remarks = { of: "search", warnings: [], notes: [] };
  work.forgetColours();
  work.add({ ...nothingArranged, draft, remarks, words: `Planned ${day.name}.` }, newOrder([searchTime()], true));
  drawRemarks([], remarks);
  search.run();
}

/** @type {() => [string, string]} */
const searchTime = () => ["time", inputById("time").value];

function planAgain() {
  const { lockedStops, lockedRoutes } = work.step;
  /** @type {(name: string, values: string[]) => Draft["parameters"]} */
  const each = (name, values) => values.map((value) => [name, value]);
  work.order = newOrder([searchTime(), ...each("lock", lockedStops), ...each("lock-route", lockedRoutes)], false);
  search.run();
}

async function addOrder() {
  const added = await askNewOrder(work.step.draft);
  if (!added) return;
  work.add({ draft: await keep(added.draft, added.day), words: `Added the order ${added.id}.` });
  const stop = added.day.stops.findIndex(({ id }) => id === added.id);
  desk.refresh(work.step.words).then(() => board.scene.day === added.day && board.select(stop));
}

/** @type {Record<string, () => void>} */
const buttons = {
  undo: () => edits.go(-1),
  redo: () => edits.go(1),
  plan: () => (work.order ? search.stop() : edits.inTurn(planAgain)),
  "new-order": () => edits.inTurn(addOrder),
  "change-day": () => edits.inTurn(() => showIntake(work.step.draft)),
  "new-day": () => edits.inTurn(() => showIntake()),
  back: () => turnTo("plan"),
};
for (const [id, act] of Object.entries(buttons)) byId(id).addEventListener("click", act);
listenToKeys(board);
offerFinder(board);
offerDownloads(board, work);

await work.load();
if (work.begun) {
  turnTo("plan");
  say("Opening your plan.");
  if (work.order) search.run();
  else desk.refresh("This is the plan as you left it.");
} else showIntake();
document.body.classList.add("ready");
