// The live page's clock. It asks the server for the run as it stood at one time; pausing and scrubbing are only a
// choice of that time, so they change nothing for the run or for another reader.

import { byId, inputById } from "page/dom.js";
import { seconds } from "page/words.js";

// The browser may share its cores with the search, so after a frame it rests many times as long as the frame took.
const restPerWork = 30;
const rest = { least: 1000, most: 30_000, replay: 200 }; // milliseconds

export class Player {
  #scrubber = inputById("scrubber");
  #playing = true;
  #over = false;
  /** The time shown, in seconds of the run; Infinity follows the newest. */
  #at = Infinity;
  #ticked = performance.now();
  #timer = 0;
  #asked = 0;
  /** @type {Frame | undefined} */
  #frame;

  /** @param {boolean} replay starts from the beginning @param {(frame: Frame) => void} show */
  constructor(replay, show) {
    this.replay = replay;
    this.show = show;
    if (replay) this.#at = 0;
    byId("player").hidden = byId("status").hidden = false;
    byId("play").addEventListener("click", () => this.#steer(!this.#playing, this.#resumeAt()));
    this.#scrubber.addEventListener("input", () => this.#steer(false, Number(this.#scrubber.value)));
    document.addEventListener("visibilitychange", () => this.#steer(this.#playing, this.#at));
    this.#steer(true, this.#at);
    if (!replay) void this.#awaitTheEnd();
  }

  /** A search's server leaves with it, so its last frame is asked for ahead of time, and nothing after that. */
  async #awaitTheEnd() {
    const frame = await get("end");
    this.#over = true;
    this.#steer(false, Infinity);
    byId("player").hidden = true;
    if (frame) this.#take(frame);
    else this.#label("Disconnected");
  }

  /** Where the button goes on from: a pause holds, the end starts over, and a search that runs is joined. */
  #resumeAt() {
    if (!this.#frame) return this.#at;
    if (this.#playing) return this.#frame.search.now;
    if (this.#atTheEnd(this.#frame)) return 0;
    return this.replay ? this.#at : Infinity;
  }

  /** @param {Frame} frame */
  #atTheEnd({ finished, search, heard }) {
    return finished && search.now >= heard;
  }

  /** @type {(playing: boolean, at: number) => void} */
  #steer(playing, at) {
    this.#playing = playing;
    this.#at = at;
    this.#ticked = performance.now();
    clearTimeout(this.#timer);
    this.#asked++;
    if (!document.hidden && !this.#over) void this.#tick();
  }

  async #tick() {
    const began = performance.now();
    if (this.#playing) this.#at += (began - this.#ticked) / 1000;
    this.#ticked = began;
    const asked = this.#asked;
    const frame = await this.#fetch();
    if (asked !== this.#asked) return; // the reader has moved on
    if (!frame) return this.#label("Disconnected");

    this.#take(frame);
    if (!this.#playing) return;
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    const pause = this.replay ? rest.replay : Math.max(rest.least, restPerWork * (performance.now() - began));
    if (asked === this.#asked) this.#timer = setTimeout(() => this.#tick(), Math.min(pause, rest.most));
  }

  #fetch() {
    const query = new URLSearchParams({ have: String(this.#frame?.edition ?? 0) });
    // A microsecond more, or rounding could leave the end of the run just out of reach.
    if (this.#at < Infinity) query.set("at", (this.#at + 1e-6).toFixed(6));
    return get(`frame?${query}`);
  }

  /** @param {Frame} frame */
  #take(frame) {
    const { now, end, spans } = frame.search;
    this.#frame = frame;
    if (this.#at < Infinity) this.#at = Math.min(this.#at, frame.heard);
    if (this.#atTheEnd(frame)) this.#playing = false;
    this.show(frame);

    this.#scrubber.max = String(end);
    this.#scrubber.value = String(now);
    const phase = spans.at(-1)?.phase;
    byId("moment").textContent = `${seconds(now)} of ${seconds(end)}${phase ? ` · phase ${phase}` : ""}`;
    byId("play").textContent = this.#playing ? "Pause" : "Play";
    if (this.#atTheEnd(frame)) this.#label("Finished");
    else if (!this.#playing) this.#label("Paused");
    else this.#label(this.#at === Infinity ? "Live" : "Replay");
  }

  /** @param {string} status */
  #label(status) {
    byId("status").textContent = byId("status").className = status;
  }
}

/** Gives nothing if the program has ended; what is on the page then stays. */
const get = (/** @type {string} */ path) =>
  /** @type {Promise<Frame | undefined>} */ (
    fetch(path)
      .then((response) => response.json())
      .catch(() => undefined)
  );
