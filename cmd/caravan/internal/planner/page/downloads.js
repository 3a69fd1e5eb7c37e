// The plan as files to take away.

import { byId, html } from "page/dom.js";
import { unbroken } from "planner/api.js";
import { button, causeOf, say } from "planner/news.js";
import { postPlan } from "planner/questions.js";

// How long the browser is given to begin a download, in milliseconds.
const linkLife = 60_000;

/** @param {import("planner/board.js").Board} board @param {import("planner/work.js").Work} work */
export function offerDownloads(board, work) {
  const menu = byId("download-menu");
  menu.addEventListener("click", (event) => {
    const chosen = /** @type {Element} */ (event.target).closest("button");
    if (!chosen) return;
    menu.hidePopover();
    if (chosen.value) download(work.step, [["format", chosen.value]]);
    else if (board.checked) byId("print-all").click();
    else say("Nothing is printed.", "The plan has not been checked yet.");
  });
  menu.addEventListener("beforetoggle", () => {
    const { bottom, right } = byId("download").getBoundingClientRect();
    menu.style.top = `${bottom + scrollY + 6}px`;
    menu.style.left = `max(10px, ${right}px - var(--width))`;
  });
  const forPhone = () => {
    const { vehicle } = board.scene.plan.routes[Math.max(0, board.picked)];
    download(work.step, [
      ["format", "phone"],
      ["vehicle", vehicle],
    ]);
  };
  byId("print-one").before(button("For a phone", forPhone, { id: "phone-one" }));
}

/** @type {(step: Step, parameters: Draft["parameters"]) => Promise<void>} */
async function download(step, parameters) {
  say("Making the file.");
  try {
    const response = await postPlan("/v1/check", step, parameters);
    const [href, name] = [URL.createObjectURL(await unbroken(response.blob())), fileName(response)];
    html("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), linkLife);
    say(`Downloaded ${name}.`, warnings(response).join("; "));
  } catch (error) {
    say("Nothing is downloaded.", causeOf(error));
  }
}

/** Reads what Go's mime.FormatMediaType writes. @param {Response} response */
function fileName({ headers }) {
  const [, encoded, quoted, plain] =
    headers.get("Content-Disposition")?.match(/filename(?:\*=utf-8''(.*)|="(.*)"|=(.*))/) ?? [];
  return encoded ? decodeURIComponent(encoded) : (quoted?.replace(/\\(.)/g, "$1") ?? plain ?? "plan");
}

/** Each is a quoted string of Go's, which is nearly always JSON too. @param {Response} response */
const warnings = ({ headers }) =>
  (headers.get("Caravan-Warning")?.match(/"(?:[^"\\]|\\.)*"/g) ?? []).map((quoted) => {
    try {
      return JSON.parse(quoted);
    } catch {
      return quoted;
    }
  });
