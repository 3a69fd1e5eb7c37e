// A value over the time of the run, with the phases as bands behind it.

import { byId, onThemeChange, theme } from "page/dom.js";
import { amount, seconds } from "page/words.js";

const height = 200;
const typeface = getComputedStyle(document.body).fontFamily;
const verbs = { fixed: " · fix", prohibited: " · prohibit", "": "" };
const wholeSteps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000, 50000];

/** @typedef {{at: number, value: number, note?: string}} Sample */

export class Chart {
  /** @type {Sample[]} */
  #samples = [];
  /** @type {PhaseSpan[]} */
  #spans = [];
  #end = 1;

  /**
   * @param {string} id of the element to draw in
   * @param {{label: string, stepped?: boolean, whole?: boolean}} look
   */
  constructor(id, { label, stepped, whole }) {
    const box = byId(id);
    const axis = {
      font: `11px ${typeface}`,
      stroke: () => theme("muted"),
      grid: { stroke: () => theme("grid"), width: 1 },
    };
    const paths = stepped ? uPlot.paths.stepped?.({ align: 1 }) : undefined;
    this.plot = new uPlot(
      {
        width: box.clientWidth,
        height,
        padding: [22, 14, 0, 0],
        cursor: { y: false, drag: { x: false, y: false } },
        scales: { x: { time: false, range: () => [0, this.#end] }, y: { range: (_, low, high) => padded(low, high) } },
        axes: [
          {
            ...axis,
            size: 28,
            ticks: { show: false },
            grid: { show: false },
            values: labelled((t) => `${amount(t)} s`),
          },
          {
            ...axis,
            size: axisWidth,
            ticks: { show: false },
            values: labelled(amount),
            incrs: whole ? wholeSteps : undefined,
          },
        ],
        series: [
          { label: "At", value: (_, at) => seconds(at ?? this.#samples.at(-1)?.at ?? 0) },
          {
            label,
            stroke: () => theme("accent"),
            width: 2,
            points: { show: false },
            paths,
            value: (...a) => this.#read(a[3]),
          },
        ],
        hooks: { drawClear: [(plot) => this.#drawPhases(plot)] },
      },
      [[], []],
      box,
    );
    new ResizeObserver(() => box.clientWidth && this.plot.setSize({ width: box.clientWidth, height })).observe(box);
    onThemeChange(() => this.plot.redraw());
  }

  /** @type {(samples: Sample[], search: Search) => void} */
  draw(samples, { spans, now, end }) {
    const last = samples.at(-1);
    this.#samples = last && last.at < now ? [...samples, { ...last, at: now }] : samples;
    this.#spans = spans;
    this.#end = end || 1;
    this.plot.setData([this.#samples.map(({ at }) => at), this.#samples.map(({ value }) => value)]);
  }

  /** The sample under the cursor, or else the last. @param {number | null} index */
  #read(index) {
    const sample = this.#samples.at(index ?? -1);
    return sample ? [amount(sample.value), sample.note].filter(Boolean).join(", ") : "–";
  }

  /** @param {uPlot} plot */
  #drawPhases(plot) {
    const { ctx, bbox } = plot;
    const label = 22 * devicePixelRatio;
    ctx.save();
    ctx.font = `600 ${10.5 * devicePixelRatio}px ${typeface}`;
    ctx.textAlign = "center";
    ctx.textBaseline = "middle";
    for (const { phase, order, from, to } of this.#spans) {
      const [left, right] = [from, to].map((time) => plot.valToPos(time, "x", true));
      ctx.fillStyle = theme(order || "muted");
      ctx.globalAlpha = 0.09;
      ctx.fillRect(left, bbox.top - label, right - left - devicePixelRatio * 2, bbox.height + label);
      ctx.globalAlpha = 1;
      const title = [phase + verbs[order], phase].find((text) => ctx.measureText(text).width < 0.9 * (right - left));
      ctx.fillText(title ?? "", (left + right) / 2, bbox.top - label / 2);
    }
    ctx.restore();
  }
}

/** @type {(word: (value: number) => string) => (plot: uPlot, marks: number[]) => string[]} */
const labelled = (word) => (_, marks) => marks.map(word);

/** @type {(plot: uPlot, labels: string[] | null) => number} */
const axisWidth = (_, labels) => 14 + 7 * Math.max(2, ...(labels ?? []).map((label) => label.length));

/** A range with room around the values, also where they are all the same. */
function padded(/** @type {number | null} */ low, /** @type {number | null} */ high) {
  if (low === null || high === null) return /** @type {[number, number]} */ ([0, 1]);
  const room = (high - low) * 0.1 || 1;
  return /** @type {[number, number]} */ ([Math.max(0, low - room), high + room]);
}
