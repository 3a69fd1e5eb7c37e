// The rules that a plan breaks. A search's plan breaks none, but one that is only checked may.

import { byId, html } from "page/dom.js";
import { capitalised } from "page/words.js";

/** @param {Plan} plan */
export function drawBreaches({ breaches }) {
  byId("breaches").hidden = breaches.length === 0;
  byId("breach-list").replaceChildren(breachList(breaches));
}

/** @param {Breach[]} breaches */
export const breachList = (breaches) =>
  html(
    "ul",
    { class: "breaches" },
    breaches.map(({ words }) => html("li", {}, [flag(), capitalised(words)])),
  );

/** @type {(plan: Plan, r: number) => Breach[]} */
export const breachesOf = (plan, r) => plan.breaches.filter(({ route }) => route === r);

/** The mark of what breaks a rule. */
export const flag = () => html("i", { class: "flag", role: "img", "aria-label": "Breaks a rule:" }, ["!"]);
