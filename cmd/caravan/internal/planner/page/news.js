// What the page tells the user, and a screen reader: the last thing done, troubles, and the server's remarks.

import { flag } from "page/breaches.js";
import { byId, html } from "page/dom.js";
import { capitalised, count, distance, money } from "page/words.js";
import { inPlainWords } from "planner/intake-words.js";

/** Says what has just happened, and what is wrong with it. @type {(words: string, fault?: string) => void} */
export function say(words, fault = "") {
  byId("news").replaceChildren(html("p", {}, [words, " ", fault && html("em", { class: "alarm" }, [flag(), fault])]));
}

/** @param {string} words */
export const sentence = (words) => capitalised(words).replace(/(?<![.?!])$/, ".");

/** @param {unknown} error */
export const causeOf = (error) => sentence(error instanceof Error ? error.message : String(error));

/** Shows a trouble until it is calmed. @type {(topic: string, words: string, remedies?: Record<string, () => void>) => void} */
export function trouble(topic, words, remedies = {}) {
  if (byId(`trouble-${topic}`)?.firstChild?.textContent === words) return;
  calm(topic);
  const buttons = Object.entries(remedies).map(([label, act]) => button(label, act));
  byId("troubles").append(html("p", { id: `trouble-${topic}` }, [html("span", {}, [words]), ...buttons]));
}

/** @param {string} topic */
export const calm = (topic) => byId(`trouble-${topic}`)?.remove();

/** @type {(label: string | Node[], act: () => void, attributes?: import("page/dom.js").Attributes) => HTMLElement} */
export function button(label, act, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, [label].flat());
  element.addEventListener("click", () => act());
  return element;
}

/**
 * Shows the warnings about the plan as it is, and the remarks that it has inherited. Each is shown once.
 * @type {(present: string[], earlier: Remarks) => void}
 */
export function drawRemarks(present, earlier) {
  const [warnings, notes] = [[...new Set([...present, ...earlier.warnings])], [...new Set(earlier.notes)]];
  const [box, list] = [/** @type {HTMLDetailsElement} */ (byId("remarks")), byId("remark-list")];
  const known = new Set([...list.querySelectorAll(".warning span")].map((line) => line.textContent));
  /** @type {(kind: string) => (words: string) => HTMLElement} */
  const line = (kind) => (words) =>
    html("li", { class: kind }, [
      html("b", {}, [
        capitalised(kind),
        kind === "warning" && !present.includes(words) && ` from the last ${earlier.of}`,
      ]),
      " ",
      html("span", {}, [plain(words)]),
    ]);
  list.replaceChildren(...warnings.map(line("warning")), ...notes.map(line("note")));
  const counts = [warnings.length && count(warnings.length, "warning"), notes.length && count(notes.length, "note")];
  byId("remark-count").textContent = counts.filter(Boolean).join(" and ");
  box.hidden = list.childElementCount === 0;
  box.classList.toggle("warned", warnings.length > 0);
  box.open ||= warnings.some((words) => !known.has(plain(words)));
}

/** Words that name no flag of the command. @param {string} words */
const plain = (words) => html("span", {}, inPlainWords(words)).textContent ?? "";

/** What something adds to a plan, or saves. @type {(day: Day, added: {cost: number, distance: number}) => string} */
export function difference(day, added) {
  const sign = (/** @type {number} */ value) => (value < -0.005 ? "−" : "+");
  const driven = (day.distanceUnit ? "" : "distance ") + sign(added.distance) + distance(day, Math.abs(added.distance));
  return day.priced ? `cost ${sign(added.cost)}${money(Math.abs(added.cost))}, ${driven}` : driven;
}

/** Says what an edit has done to a plan. @type {(words: string, day: Day, plan: Plan, old?: Plan) => void} */
export function sayOutcome(words, day, plan, old) {
  const added = old && { cost: plan.cost - old.cost, distance: plan.distance - old.distance };
  const changed = added && Math.abs(added.cost) + Math.abs(added.distance) >= 0.005;
  const told = changed ? `${words} ${sentence(difference(day, added))}` : words;
  const known = new Set(old?.breaches.map((breach) => breach.words));
  const fresh = plan.breaches.filter((breach) => !known.has(breach.words));
  const all = `The plan breaks ${count(plan.breaches.length, "rule")}.`;
  if (fresh.length > 0) say(told, sentence(fresh[0].words) + (plan.breaches.length > 1 ? ` ${all}` : ""));
  else if (plan.breaches.length > 0) say(told, all);
  else say(`${told} No rule is broken.`);
}
