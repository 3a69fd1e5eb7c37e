// The page: it reads its data, builds the views, and keeps them on one plan and one picked route.

import { drawBreaches } from "page/breaches.js";
import { byId, scrollToRoute } from "page/dom.js";
import { Guidance } from "page/guidance.js";
import { drawLate } from "page/late.js";
import { RouteMap } from "page/map.js";
import { Player } from "page/player.js";
import { RouteList } from "page/routes.js";
import { SearchView } from "page/search.js";
import { Sheets } from "page/sheets.js";
import { offerStreets } from "page/streets.js";
import { Timeline } from "page/timeline.js";
import { drawTotals } from "page/totals.js";
import { drawUnserved } from "page/unserved.js";

/** @type {Data} */
const { day, plan, search, feed } = JSON.parse(byId("data").textContent ?? "");

let picked = -1;

/** @type {Picker} */
function toggle(route) {
  picked = route === picked ? -1 : route;
  for (const view of views) view.pick(picked);
  scrollToRoute(picked);
}

/** @param {Plan} shown */
function drawPlan(shown) {
  if (picked >= shown.routes.length) picked = -1;
  drawTotals(day, shown);
  drawBreaches(shown);
  drawUnserved(day, shown);
  drawLate(day, shown);
  for (const view of views) {
    view.draw(shown);
    view.pick(picked);
  }
}

export const map = day.geometry === "none" ? undefined : new RouteMap(day, toggle);
export const guidance = map && new Guidance(map);
export const charts = feed || search.bests.length > 0 ? new SearchView(day, guidance) : undefined;

/** @type {View[]} */
const views = [new RouteList(day, toggle), new Timeline(day, toggle), new Sheets(day, toggle)];
if (map) views.push(map);
else byId("atlas").remove();
if (map && day.geometry === "sphere") offerStreets(map.leaflet);
addEventListener("keydown", ({ key }) => key === "Escape" && toggle(-1));

drawPlan(plan);
charts?.draw(search);
if (feed) {
  new Player(feed === "replay", (frame) => {
    if (frame.plan) drawPlan(frame.plan);
    charts?.draw(frame.search);
  });
}
document.body.classList.add("ready");
