// Draws the lanes and the signals. Zooming redraws what is at hand at once, and finer values follow from the server.

const axisWidth = 64;
const chartHeight = 84;
const rulerHeight = 28;
const usualChannels = 5;
const leastRowsInView = 20;

// With more spans in view than this, none can be told from the next, and drawing each would make zooming jerk.
const mostDistinct = 150;

/** @type {string[]} */
let wantedChannels = [];
/** @type {Chart[]} */
let charts = [];
/** @type {(Interval & { signals: Signals })[]} The whole recording, and then the part around the view. */
let fetched = [];
/** @type {Span[] | null} What a drag would leave, while it lasts. */
let preview = null;
/** @type {Span[]} */
let tinted = [];
let isFetching = false;
let isDrawDue = false;

// Measured with the charts, since measuring between changes to the page would lay it out again each time.
let laneWidth = 1;

/** @type {Span[] | null} Those that the overview shows. */
let overviewed = null;

/** @param {number} time */
const pixelOf = (time) => ((time - view.start) / (view.end - view.start)) * laneWidth;

/** @param {number} clientX */
function timeAt(clientX) {
  return view.start + ((clientX - byId("spans").getBoundingClientRect().left) / laneWidth) * (view.end - view.start);
}

/** @param {string[]} channels */
function shownOf(channels) {
  const wanted = channels.filter((name) => wantedChannels.includes(name));
  return wanted.length > 0 ? wanted : channels.slice(0, usualChannels);
}

/**
 * @param {number} start
 * @param {number} length
 */
function setView(start, length) {
  const fitting = Math.min(Math.max(length, leastRowsInView * sheet.period), sheet.end - sheet.start);
  const first = Math.min(Math.max(start, sheet.start), sheet.end - fitting);
  view = { start: first, end: first + fitting };
  draw();
}

/**
 * @param {number} times
 * @param {number} about The time that stays where it is.
 */
function zoom(times, about) {
  const length = Math.max((view.end - view.start) / times, leastRowsInView * sheet.period);
  setView(about - ((about - view.start) * length) / (view.end - view.start), length);
}

/** @param {Interval} interval */
function bringIntoView({ start, end }) {
  const length = Math.max(view.end - view.start, end - start);
  if (start < view.start || end > view.end) {
    setView((start + end - length) / 2, length);
  }
}

/**
 * @param {HTMLElement} parent
 * @param {string} title
 * @param {((value: number, step: number) => string) | null} tickText Null for a chart with no ruler.
 * @param {(chart: Chart) => void} [underneath]
 */
function addChart(parent, title, tickText, underneath) {
  /** @type {import("uplot").Axis} */
  const ruler = {
    side: 0,
    show: tickText !== null,
    size: rulerHeight,
    space: 80,
    values: (_, ticks, __, ___, step) => ticks.map((tick) => tickText?.(tick, step) ?? ""),
  };
  return new uPlot({
    title,
    width: parent.clientWidth,
    height: chartHeight + (tickText ? rulerHeight : 0),
    padding: [6, 0, 6, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, auto: false } },
    axes: [ruler, { size: axisWidth, space: 24 }],
    series: [{}, { stroke: "#1c2430", width: 1, points: { show: false } }],
    hooks: { drawClear: underneath ? [underneath] : [] },
  }, [[], []], parent);
}

function makeCharts() {
  charts.forEach((chart) => chart.destroy());
  laneWidth = Math.max(1, byId("spans").clientWidth);
  overviewed = null;
  /** @type {(seconds: number, step: number) => string} */
  const tickText = (seconds, step) => clockText(seconds, (`${step}`.split(".")[1] ?? "").length);
  charts = shownOf(sheet.channels).map((name, at) => addChart(byId("charts"), name, at === 0 ? tickText : null, tint));
  fetched = [];
  draw();
}

/** @param {Chart} chart */
function tint({ ctx, bbox }) {
  const scale = bbox.width / (view.end - view.start);
  ctx.save();
  ctx.globalAlpha = 0.15;
  for (const span of tinted.length <= mostDistinct ? tinted : []) {
    ctx.fillStyle = colourOf(span.label);
    const start = Math.max(span.start, view.start);
    const width = Math.max(1, (Math.min(span.end, view.end) - start) * scale);
    ctx.fillRect(bbox.left + (start - view.start) * scale, bbox.top, width, bbox.height);
  }
  ctx.restore();
}

/**
 * Those in an interval, but only one for each pixel: an hour of phases is some ten thousand.
 * @param {Span[]} spans
 * @param {Interval} interval
 */
function visible(spans, { start, end }) {
  const pixelS = (end - start) / laneWidth;
  let drawnUpTo = start;
  return spans.filter((span) => {
    const shows = span.end > drawnUpTo && span.start < end;
    drawnUpTo = shows ? span.end + pixelS : drawnUpTo;
    return shows;
  });
}

/**
 * @param {HTMLElement} lane
 * @param {Span[]} spans
 */
function drawLane(lane, spans) {
  if (spans.length > mostDistinct) {
    const strip = element("canvas");
    paint(strip, spans, view);
    lane.replaceChildren(strip);
    return;
  }
  const scale = laneWidth / (view.end - view.start);
  lane.replaceChildren(...spans.map((span) => {
    const left = Math.max(0, (span.start - view.start) * scale);
    const pixels = Math.max(1, Math.min(laneWidth, (span.end - view.start) * scale) - left);
    const box = element("div", pixels > 12 ? span.label : "", span.byModel ? "by-model" : "");
    box.style.cssText = `left: ${left}px; width: ${pixels}px; --colour: ${colourOf(span.label)}`;
    box.dataset.start = `${span.start}`;
    box.title = span.byModel ? `${span.label}, model-labelled` : span.label;
    if (pixels > 8) {
      box.append(...span.start >= view.start ? [element("i", "", "start")] : []);
      box.append(...span.end <= view.end ? [element("i", "", "end")] : []);
    }
    return box;
  }));
}

/**
 * @param {HTMLCanvasElement} canvas It is stretched to its height.
 * @param {Span[]} spans
 * @param {Interval} across
 */
function paint(canvas, spans, across) {
  canvas.width = laneWidth;
  canvas.height = 1;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const scale = laneWidth / (across.end - across.start);
  for (const { start, end, label } of spans) {
    pen.fillStyle = colourOf(label);
    pen.fillRect((start - across.start) * scale, 0, Math.max(2, (end - start) * scale), 1);
  }
}

/** @param {Span[]} spans */
function drawOverview(spans) {
  if (spans !== overviewed) {
    overviewed = spans;
    paint(/** @type {HTMLCanvasElement} */ (byId("overview").firstElementChild), visible(spans, sheet), sheet);
  }
  const scale = laneWidth / (sheet.end - sheet.start);
  const left = (view.start - sheet.start) * scale;
  byId("window").style.cssText = `left: ${left}px; width: ${(view.end - view.start) * scale}px`;
}

function drawSelection() {
  const { start, end } = selection();
  const [left, right] = [start, end].map((time) => Math.min(Math.max(pixelOf(time), -5), laneWidth + 5));
  byId("selection").style.cssText = `left: ${left}px; width: ${right - left}px`;
  const span = selectedSpan();
  const what = span ? `${span.label}${span.byModel ? ", model-labelled" : ""}` : "Selected";
  const [from, to] = [start, end].map((time) => clockText(time - sheet.start, 3));
  const stretch = `${what}: ${from} to ${to}, ${(end - start).toFixed(3)} s`;
  byId("place").textContent = end > start ? stretch : `Cursor: ${from}`;
}

function draw() {
  if (isDrawDue) {
    return;
  }
  isDrawDue = true;
  requestAnimationFrame(() => {
    isDrawDue = false;
    const spans = preview ?? sheet.spans;
    tinted = visible(spans, view);
    drawSelection();
    drawOverview(spans);
    byId("suggestions").hidden = sheet.suggestions.length === 0;
    drawLane(byId("suggestions"), visible(sheet.suggestions, view));
    drawLane(byId("spans"), tinted);
    const signals = fetched.findLast(({ start, end }) => start <= view.start && end >= view.end)?.signals;
    charts.forEach((chart, at) => chart.batch(() => {
      chart.setData(signals ? [signals[0], signals[at + 1]] : [[], []], false);
      chart.setScale("x", { min: view.start - sheet.start, max: view.end - sheet.start });
    }));
    fetchSignals();
  });
}

// One request at a time, for the view and as much again on each side, so that panning has something to show.
async function fetchSignals() {
  const channels = shownOf(sheet.channels).map((name) => sheet.channels.indexOf(name)).join();
  const drawnIn = charts;
  const length = view.end - view.start;
  const last = fetched.at(-1);
  const isEnough = last && last.start <= view.start && last.end >= view.end && last.end - last.start < 4 * length;
  if (isFetching || isEnough || sheet.key === "") {
    return;
  }
  const { start, end } = last ? { start: view.start - length, end: view.end + length } : sheet;
  const origin = sheet.start;
  isFetching = true;
  try {
    const pixels = (last ? 3 : 2) * laneWidth;
    /** @type {[number[], ...number[][]]} */
    const [times, ...values] = await ask("signals", { key: sheet.key, from: start, to: end, pixels, channels });
    if (drawnIn === charts) {
      fetched = [...fetched.slice(0, 1), { start, end, signals: [times.map((time) => time - origin), ...values] }];
    }
    draw();
  } catch {
    // The line of saving says what is wrong, and the next drawing asks again.
    return;
  } finally {
    isFetching = false;
  }
}
