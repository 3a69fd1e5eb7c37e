// What the editor asks the server about a day and its plan.

import { ApiError, post, unbroken } from "planner/api.js";
import { planFile } from "planner/arrangement.js";
import { calm, sentence, trouble } from "planner/news.js";

const retryDelay = 1000;

/** @type {WeakMap<Draft, Day>} */
export const days = new WeakMap();

/** @type {(reply: Promise<Response>) => Promise<any>} */
export const json = async (reply) => unbroken((await reply).json());

/** @type {(draft: Draft, signal?: AbortSignal) => Promise<Day>} */
export async function readDay(draft, signal) {
  const day = days.get(draft) ?? (await json(post("/v1/read", draft, { signal }))).day;
  if (!day) throw new Error("the server can no longer read this day; press Change the day to see why");
  days.set(draft, day);
  return day;
}

/** @type {(path: string, step: Step, parameters: Draft["parameters"], signal?: AbortSignal) => Promise<Response>} */
export const postPlan = (path, step, parameters, signal) =>
  post(path, step.draft, { files: { plan: planFile(step) }, parameters, signal });

/** @type {(step: Step, signal?: AbortSignal, lines?: boolean) => Promise<Verdict>} */
export const check = (step, signal, lines = false) =>
  json(postPlan(`/v1/check?format=view${lines ? "&lines=true" : ""}`, step, [], signal));

/** @type {(step: Step, id: string, vehicle?: string, signal?: AbortSignal) => Promise<Placements>} */
export function placements(step, id, vehicle, signal) {
  /** @type {Draft["parameters"]} */
  const parameters = [["stop", id]];
  if (vehicle) parameters.push(["vehicle", vehicle]);
  return json(postPlan("/v1/placements", step, parameters, signal));
}

/** @param {unknown} error */
export const passing = (error) => error instanceof ApiError && error.passing;

/**
 * Asks until the server answers or refuses, and meanwhile says that it does not.
 * @type {<T>(ask: () => Promise<T>, signal?: AbortSignal, waiting?: () => void) => Promise<T>}
 */
export async function patiently(ask, signal, waiting) {
  for (;;) {
    try {
      const answer = await ask();
      signal?.throwIfAborted();
      calm("server");
      return answer;
    } catch (error) {
      signal?.throwIfAborted();
      if (!passing(error)) {
        calm("server");
        throw error;
      }
      const cause = sentence(/** @type {ApiError} */ (error).message);
      trouble("server", `${cause} Your edits are kept in this browser, and the page goes on when the server is back.`);
      waiting?.();
    }
    await new Promise((resolve) => setTimeout(resolve, retryDelay));
    signal?.throwIfAborted();
  }
}
