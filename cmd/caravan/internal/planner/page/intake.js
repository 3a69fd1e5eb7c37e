// The first step: the day as the user gives it.

import { html } from "page/dom.js";
import { call, post } from "planner/api.js";

/** @type {(element: HTMLElement, options: {draft?: Draft, onReady: (draft: Draft, day: Day) => void}) => void} */
export function mountIntake(element, { draft, onReady }) {
  const file = /** @type {HTMLInputElement} */ (html("input", { id: "intake-file", type: "file", "aria-label": "Stops" }));
  const example = html("button", { id: "intake-example", type: "button" }, ["Open the example"]);
  const plan = html("button", { id: "intake-plan", type: "button", class: "primary", disabled: "" }, ["Plan"]);
  const status = html("p", { role: "status" });
  const read = async (/** @type {Draft} */ given) => {
    try {
      const { day } = await (await post("/v1/read", given)).json();
      plan.onclick = () => onReady(given, day);
      plan.removeAttribute("disabled");
    } catch (error) {
      status.textContent = String(error);
    }
  };
  const fetched = async (/** @type {string} */ name) =>
    new File([await (await call(`/assets/example/${name}`)).blob()], name);
  file.onchange = () => file.files && read({ files: { stops: file.files[0] }, parameters: [] });
  example.onclick = async () =>
    read({ files: { stops: await fetched("stops.csv"), fleet: await fetched("fleet.csv") }, parameters: [] });
  element.replaceChildren(file, example, plan, status);
  if (draft) read(draft);
}

/** @type {(draft: Draft) => Promise<{draft: Draft, day: Day, id: string} | undefined>} */
export const askNewOrder = async () => undefined;
