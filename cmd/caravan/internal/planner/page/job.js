// A search as a job of the server, followed from its order to its end, also across a restart of either side.

import { ApiError, call, post, unbroken } from "planner/api.js";
import { planFile } from "planner/arrangement.js";
import { json, patiently } from "planner/questions.js";

/** @type {(parameters: Draft["parameters"], placed: boolean) => Order} */
export const newOrder = (parameters, placed) => ({
  key: crypto.getRandomValues(new Uint32Array(4)).join("-"),
  parameters,
  placed,
});

/** @type {(step: Step, order: Order, signal?: AbortSignal) => Promise<Job>} */
export function submit(step, { key, parameters }, signal) {
  /** @type {Draft["files"]} */
  const files = step.routes.length > 0 ? { start: planFile(step) } : {};
  const more = { files, parameters, signal, headers: { "Idempotency-Key": key } };
  return patiently(() => json(post("/v1/jobs", step.draft, more)), signal);
}

/** @type {(id: string) => Promise<Job>} */
export const cancel = (id) => json(call(`/v1/jobs/${id}`, { method: "DELETE" }));

/**
 * Stops a job as soon as the server can be told, also one whose order it has not answered yet.
 * @type {(step: Step, order: Order) => Promise<void>}
 */
export async function withdraw(step, order) {
  try {
    const id = order.id ?? (await submit(step, order)).id;
    await patiently(() => cancel(id));
  } catch (error) {
    if (!(error instanceof ApiError)) throw error; // a job that is refused or gone needs no stopping
  }
}

/** @type {(id: string, signal?: AbortSignal) => Promise<Verdict>} */
export const bestPlan = (id, signal) => json(call(`/v1/jobs/${id}/plan?format=view`, { signal }));

/**
 * Passes on the job whenever it changes, and resolves to it once it has ended. News that comes while the listener is
 * busy is skipped, but for the last.
 * @type {(id: string, signal: AbortSignal, listener: (job: Job) => Promise<void>) => Promise<Job>}
 */
export const follow = (id, signal, listener) =>
  patiently(async () => {
    const response = await patiently(() => call(`/v1/jobs/${id}/events`, { signal }), signal);
    for await (const { name, data } of latestEvents(response)) {
      if (name === "trouble") throw new ApiError(503, data);
      await listener(data);
      if (name === "end") return data;
    }
    throw new ApiError(0, { error: "the server has stopped" });
  }, signal);

/** The last whole event of those that have arrived, each time. @param {Response} response */
async function* latestEvents(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  try {
    for (let rest = ""; ; ) {
      const { done, value } = await unbroken(reader.read());
      if (done) return;
      const events = (rest + value).split("\n\n");
      rest = events.pop() ?? "";
      const [, name, data] = events.at(-1)?.match(/^event: (\w+)\ndata: (.*)$/s) ?? [];
      if (name) yield { name, data: JSON.parse(data) };
    }
  } finally {
    reader.cancel().catch(() => {}); // a stream that has failed has said so already
  }
}
