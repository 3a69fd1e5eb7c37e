// The keys of the editor, and the field that finds a stop.

import { byId, inputById } from "page/dom.js";
import { say } from "planner/news.js";
import { numberIn } from "planner/parts.js";

const mostSuggested = 20;

/** @typedef {import("planner/board.js").Board} Board */

/** @param {Board} board */
export function listenToKeys(board) {
  addEventListener("keydown", (event) => {
    if (byId("editor").hidden || !board.scene || document.querySelector("dialog[open], :popover-open")) return;
    const act = actionOf(board, event);
    if (!act) return;
    event.preventDefault();
    act();
  });
}

/** @type {(board: Board, event: KeyboardEvent) => (() => void) | undefined} */
function actionOf(board, event) {
  const [target, { edits }] = [/** @type {HTMLElement} */ (event.target), board];
  const held = [(event.ctrlKey || event.metaKey) && "ctrl", event.altKey && "alt", event.shiftKey && "shift"];
  const key = [...held.filter(Boolean), event.key?.toLowerCase()].join("+");
  if (target.matches("input:not([type=checkbox])")) return undefined;
  const stop = target.matches(".stop") ? numberIn(target, "stop") : -1;
  /** @type {Record<string, () => void>} */
  const anywhere = {
    escape: () => board.escape(),
    "ctrl+z": () => edits.go(-1),
    "ctrl+shift+z": () => edits.go(1),
    "ctrl+y": () => edits.go(1),
  };
  /** @type {Record<string, () => void>} */
  const onRows = { arrowup: () => walk(target, -1), arrowdown: () => walk(target, 1) };
  /** @type {Record<string, () => void>} */
  const onStops = {
    enter: () => board.select(stop),
    " ": () => board.select(stop),
    "alt+arrowup": () => edits.shift(stop, -1),
    "alt+arrowdown": () => edits.shift(stop, 1),
    delete: () => edits.move(stop, {}),
    l: () => edits.lockStop(stop),
  };
  return { ...anywhere, ...(target.matches(rows) && onRows), ...(stop >= 0 && onStops) }[key];
}

const rows = ".stop, [data-route]";

/** Moves the focus to the row above or below. @type {(row: HTMLElement, way: -1 | 1) => void} */
function walk(row, way) {
  const all = /** @type {HTMLElement[]} */ ([...(row.closest("#routes, #timeline")?.querySelectorAll(rows) ?? [])]);
  all[all.indexOf(row) + way]?.focus();
}

/** @param {Board} board */
export function offerFinder(board) {
  const field = inputById("find");
  /** Those whose id or own columns hold the words, and first one that has them for its id. */
  const matches = () => {
    const words = field.value.trim().toLowerCase();
    const holds = (/** @type {string} */ text) => words !== "" && text.toLowerCase().includes(words);
    const found = (board.scene?.day.stops ?? []).filter(
      ({ id, depot, extra }) => !depot && (holds(id) || extra?.some(holds)),
    );
    return [...new Set([...found.filter(({ id }) => id.toLowerCase() === words), ...found])];
  };
  const find = () => {
    const [stop] = matches();
    if (!stop) return say(`No stop matches “${field.value}”.`);
    field.value = "";
    board.select(board.scene.day.stops.indexOf(stop));
  };
  field.addEventListener("keydown", (event) => event.key === "Enter" && field.value !== "" && find());
  field.addEventListener("input", (event) => {
    const chosen = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
    if (chosen && field.value) return find();
    const suggested = matches().slice(0, mostSuggested);
    byId("found").replaceChildren(
      ...suggested.map(({ id, extra }) => new Option(extra?.filter(Boolean).join(", "), id)),
    );
  });
}
