"use strict";

/** @typedef {{ data: Trace[], layout: Layout }} Figure */

// A saved chart is as wide from a phone as from a desktop. The PNG has over 300 dots an inch across a page.
const savedWidth = 900;
const pngScale = 3;

/**
 * Undoes DeltaCoding, and leaves any other value as it is.
 * @param {string} _key
 * @param {any} value
 */
function decodeDeltas(_key, value) {
  if (typeof value?.deltas !== "string") {
    return value;
  }
  /** @type {{ deltas: string, exponent: number }} */
  const { deltas, exponent } = value;
  const power = 10 ** Math.abs(exponent);
  let level = 0;
  return deltas.split(",").slice(0, -1).map((delta) => {
    if (delta === "") {
      return null;
    }
    level += Number(delta);
    return exponent < 0 ? level / power : level * power;
  });
}

/**
 * @param {string} base64
 * @returns {Promise<Figure>}
 */
async function decompress(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return JSON.parse(await new Response(stream).text(), decodeDeltas);
}

/**
 * Plotly scrolls a legend that takes over half the height, which hides entries on paper and in a saved file.
 * @param {Figure} figure
 * @param {number} width
 */
function heightWithLegend({ data, layout }, width) {
  const names = data.filter((trace) => (trace.showlegend ?? layout.showlegend) !== false).map((trace) => trace.name);
  const entryWidth = 45 + 7.5 * Math.max(0, ...names.map((name) => name.length));
  const rows = Math.ceil(names.length / Math.max(1, Math.floor((width - 100) / entryWidth)));
  const legendHeight = 29 * Math.max(0, rows - 1);
  return Math.max(layout.height + legendHeight, 2 * legendHeight + 80);
}

/**
 * With a view box, the print style can scale a chart to the paper. There is no time to draw it again.
 * @param {Chart} chart
 */
function makeScalable(chart) {
  for (const layer of chart.querySelectorAll("svg")) {
    layer.style.maxWidth = `${layer.getAttribute("width")}px`;
    layer.setAttribute("viewBox", `0 0 ${layer.getAttribute("width")} ${layer.getAttribute("height")}`);
  }
}

/**
 * Plotly takes every touch for a zoom, so it gets none until the reader asks. A tap still reaches it as a click.
 * @param {Chart} chart
 * @param {HTMLInputElement} zooms
 */
function letSwipesScroll(chart, zooms) {
  /** @param {Event} event */
  const holdBack = (event) => {
    if (!zooms.checked) {
      event.stopPropagation();
    }
  };
  for (const type of ["touchstart", "touchmove", "touchend"]) {
    chart.addEventListener(type, holdBack, { capture: true, passive: true });
  }
}

/** One place on the page, which shows one of its figures. */
class Place {
  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.chart = /** @type {Chart} */ (element.querySelector(".chart"));
    this.caption = /** @type {HTMLElement} */ (element.querySelector("figcaption"));
    this.list = element.querySelector("select");
    /** @type {[Figure, ...string[]]} */
    this.stored = JSON.parse(element.querySelector("script")?.textContent ?? "", decodeDeltas);
    this.shown = this.stored[0];
  }

  start() {
    this.draw(this.stored[0], 0);
    this.chart.on("plotly_afterplot", () => makeScalable(this.chart));
    letSwipesScroll(this.chart, /** @type {HTMLInputElement} */ (this.element.querySelector(".touch input")));
    this.list?.addEventListener("change", () => this.followList());
    for (const button of this.element.querySelectorAll("button")) {
      button.addEventListener("click", () => this.save(button.value));
    }
  }

  async followList() {
    const index = this.list?.selectedIndex ?? 0;
    const stored = this.stored[index];
    const figure = typeof stored === "string" ? await decompress(stored) : stored;

    // The reader may have chosen again meanwhile.
    if (index === this.list?.selectedIndex) {
      this.draw(figure, index);
    }
  }

  /**
   * @param {Figure} figure
   * @param {number} index
   */
  draw(figure, index) {
    this.shown = figure;
    const layout = { ...structuredClone(figure.layout), height: heightWithLegend(figure, this.chart.clientWidth) };

    // On a change of the window's size, Plotly takes the height from the element.
    this.chart.style.height = `${layout.height}px`;
    Plotly.react(this.chart, figure.data, layout, { responsive: true, displayModeBar: false });
    makeScalable(this.chart);
    if (this.list) {
      const others = `chart ${index + 1} of ${this.list.length}; the report's file has the others`;
      this.caption.textContent = `${this.list.value} (${others})`;
    }
  }

  /**
   * Saves the chart as it is shown, with its zoom and without the lines that are switched off.
   * @param {string} format
   */
  async save(format) {
    const name = [this.element.dataset.name, this.list?.value ?? this.caption.textContent].filter(Boolean).join(" - ");
    const link = document.createElement("a");
    link.download = `${name.slice(0, 150)}.${format}`;
    link.href = await Plotly.toImage(this.chart, {
      format,
      width: savedWidth,
      height: heightWithLegend(this.shown, savedWidth),
      scale: format === "png" ? pngScale : 1,
    });
    link.click();
  }
}

for (const element of document.querySelectorAll("figure")) {
  new Place(element).start();
}
