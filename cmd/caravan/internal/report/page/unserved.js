// The stops that the plan leaves out, and why.

import { byId, table } from "page/dom.js";
import { extraColumns } from "page/sheets.js";

/** @type {(day: Day, plan: Plan) => void} */
export function drawUnserved(day, plan) {
  byId("unserved").hidden = plan.unserved.length === 0;
  /** @type {import("page/dom.js").Column<Unserved>[]} */
  const columns = [
    { title: "Stop", cell: ({ stop }) => day.stops[stop].id },
    { title: "Reason", kind: "prose", cell: ({ reason }) => reason },
    ...extraColumns(day),
  ];
  byId("reasons").replaceChildren(table(columns, plan.unserved));
}
