// Calls to the server's public API.

import { askToken, token } from "planner/token.js";

/** A refusal by the server; or, with the status 0, no answer at all. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {{error: string, file?: string, faults?: {line: number, cause: string}[]}} body
   */
  constructor(status, { error, file, faults = [] }) {
    super(error);
    this.status = status;
    this.file = file;
    this.faults = faults;
  }

  /** The same call may succeed later. */
  get passing() {
    return [0, 429, 502, 503, 504].includes(this.status);
  }
}

/**
 * Posts a day, with any further files and parameters.
 * @param {string} path such as "/v1/check"
 * @param {Draft} draft
 * @param {Partial<Draft> & Pick<RequestInit, "signal" | "headers">} [more]
 */
export function post(path, draft, { files, parameters = [], ...init } = {}) {
  const body = new FormData();
  for (const [part, file] of Object.entries({ ...draft.files, ...files })) if (file) body.append(part, file);
  for (const [name, value] of [...draft.parameters, ...parameters]) body.append(name, value);
  return call(path, { ...init, method: "POST", body });
}

/**
 * Asks the user for the token if the server wants one. It throws an ApiError, unless the caller has aborted it.
 * @type {(path: string, init?: RequestInit) => Promise<Response>}
 */
export async function call(path, init = {}) {
  for (;;) {
    const [headers, sent] = [new Headers(init.headers), token()];
    if (sent) headers.set("Authorization", `Bearer ${sent}`);
    const response = await unbroken(fetch(`.${path}`, { ...init, headers }));
    if (response.ok) return response;
    if (response.status !== 401 || !(await askToken(sent))) throw await refusal(response);
  }
}

/** Turns a connection that fails, also halfway through a reply, into an ApiError. @type {<T>(reply: Promise<T>) => Promise<T>} */
export const unbroken = (reply) =>
  reply.catch((error) => {
    throw error instanceof TypeError ? new ApiError(0, { error: "the server does not answer" }) : error;
  });

/** A proxy's refusal is not in the server's form. @param {Response} response */
async function refusal(response) {
  const body = await response.json().catch(() => undefined);
  return new ApiError(response.status, body?.error ? body : { error: `the server answers ${response.status}` });
}
