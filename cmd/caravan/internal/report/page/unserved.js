// The stops that the plan leaves out, and why: those that it should serve, and those that only have a prize.

import { byId, table } from "page/dom.js";
import { extraColumns } from "page/sheet.js";
import { amount, money } from "page/words.js";

/** @type {(day: Day, plan: Plan) => {required: Unserved[], optional: Unserved[]}} */
export const leftOut = (day, { unserved }) => ({
  required: unserved.filter(({ stop }) => !day.stops[stop].prize),
  optional: unserved.filter(({ stop }) => day.stops[stop].prize),
});

/** @type {(day: Day, plan: Plan) => void} */
export function drawUnserved(day, plan) {
  const { required, optional } = leftOut(day, plan);
  byId("unserved").hidden = required.length === 0;
  byId("optional").hidden = optional.length === 0;
  byId("reasons").replaceChildren(reasons(day, required));
  byId("optional-reasons").replaceChildren(reasons(day, optional));
}

/** @type {(day: Day, unserved: Unserved[]) => HTMLElement} */
function reasons(day, unserved) {
  /** @typedef {import("page/dom.js").Column<Unserved>} Column */
  /** @type {(title: string, key: "priority" | "prize", word: (value: number) => string) => Column[]} */
  const ifAny = (title, key, word) =>
    unserved.some(({ stop }) => day.stops[stop][key])
      ? [{ title, kind: "number", cell: ({ stop }) => word(day.stops[stop][key] ?? 0) }]
      : [];
  /** @type {Column[]} */
  const columns = [
    { title: "Stop", cell: ({ stop }) => day.stops[stop].id },
    { title: "Reason", kind: "prose", cell: ({ reason }) => reason },
    ...ifAny("Priority", "priority", amount),
    ...ifAny("Prize", "prize", money),
    ...extraColumns(day),
  ];
  return table(columns, unserved);
}
