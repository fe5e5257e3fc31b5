"use strict";

// What the page holds, and the arithmetic of spans. Spans are always in order and never overlap.

const token = new URLSearchParams(location.search).get("token") ?? "";

/** @type {DataSet} */
let dataSet = {
  revision: "", column: "", labels: [], colours: [], hasModel: false, hasSuggestions: false, recordings: [],
};

/** @type {Sheet} The recording that is open. */
let sheet = {
  key: "", title: "", labelPath: "", channels: [], start: 0, end: 1, period: 1,
  spans: [], suggestions: [], leftOut: false,
};

/** @type {Interval} */
let view = { start: 0, end: 1 };

// The selection runs from the anchor to the cursor, and is empty when they are the same.
let anchor = 0;
let cursor = 0;

/** @type {string[]} Only ever added to, so that a label keeps its key and colour while the page is open. */
const labels = [];

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * Names come from files and people, so they are only ever set as text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {string} text */
function say(text, isBad = false) {
  byId("message").textContent = text;
  byId("message").className = isBad ? "bad" : "";
}

/** @param {unknown} failure */
const wordsOf = (failure) => /** @type {Error} */ (failure).message;

/**
 * The label as it is already spelled, or else a new one.
 * @param {string} name
 */
function knownLabel(name) {
  const known = labels.includes(name) ? name : labels.find((label) => label.toLowerCase() === name.toLowerCase());
  if (known === undefined) {
    labels.push(name);
  }
  return known ?? name;
}

/** @param {string} label */
const colourOf = (label) => dataSet.colours[labels.indexOf(knownLabel(label)) % dataSet.colours.length];

/** @returns {Interval} */
const selection = () => ({ start: Math.min(anchor, cursor), end: Math.max(anchor, cursor) });

const selectedSpan = () => sheet.spans.find(({ start, end }) => start === selection().start && end === selection().end);

/**
 * A time within the recording, no finer than a file needs.
 * @param {number} time
 */
function settled(time) {
  const rounded = Number(time.toFixed(sheet.period < 0.002 ? 5 : 3));
  return Math.min(Math.max(rounded, sheet.start), sheet.end);
}

/**
 * Minutes and seconds from the start of the recording.
 * @param {number} seconds
 */
function clockText(seconds, decimals = 0) {
  const whole = Number(seconds.toFixed(decimals));
  return `${Math.floor(whole / 60)}:${(whole % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, "0")}`;
}

/** @param {Span} span */
const identity = (span) => `${span.start} ${span.end} ${span.byModel} ${span.label}`;

/**
 * @param {Span[]} spans
 * @param {Span[]} others
 */
function except(spans, others) {
  const known = new Set(others.map(identity));
  return spans.filter((span) => !known.has(identity(span)));
}

/** @param {Span[]} spans */
const inOrder = (spans) => spans.toSorted((one, other) => one.start - other.start);

/**
 * What is left of some spans outside others.
 * @param {Span[]} spans
 * @param {Interval[]} others
 */
function outside(spans, others) {
  const left = [];
  let first = 0;
  for (const span of spans) {
    while (first < others.length && others[first].end <= span.start) {
      first++;
    }
    let start = span.start;
    for (let other = first; other < others.length && others[other].start < span.end; other++) {
      left.push({ ...span, start, end: others[other].start });
      start = others[other].end;
    }
    left.push({ ...span, start });
  }
  return left.filter((span) => span.end > span.start);
}

/**
 * @param {Span[]} spans
 * @param {Interval} interval
 */
function within(spans, { start, end }) {
  return outside(spans, [{ start: -Infinity, end: start }, { start: end, end: Infinity }]);
}

/**
 * @param {Span[]} spans
 * @param {Span[]} added These take the place of what was there.
 */
const overlaid = (spans, added) => inOrder([...outside(spans, added), ...added]);

/**
 * The spans with one of them moved or resized. A neighbour that touched an end goes on touching it.
 * @param {Span[]} spans
 * @param {Span} span
 * @param {Interval} place
 */
function moved(spans, span, { start, end }) {
  const others = except(spans, [span]).map((other) => ({
    ...other,
    end: other.end === span.start ? Math.min(Math.max(other.end, start), span.end) : other.end,
    start: other.start === span.end ? Math.max(Math.min(other.start, end), span.start) : other.start,
  }));
  return overlaid(others, [{ ...span, start, end }]);
}
