// What the mouse and the keys do to spans.

// A press that moves less than this is a click.
const dragPixels = 3;

/** @param {Interval} interval */
function select({ start, end }) {
  anchor = start;
  cursor = end;
  show();
}

function hasSelection() {
  if (anchor === cursor) {
    say("First select a stretch: drag over the signals, or click a span.");
  }
  return anchor !== cursor;
}

/** @param {string | undefined} label */
function labelSelection(label) {
  if (label !== undefined && hasSelection()) {
    commitSpans(`label as ${label}`, overlaid(sheet.spans, [{ ...selection(), label, byModel: false }]));
    // The next span most often starts where this one ends.
    select({ start: selection().end, end: selection().end });
  }
}

function removeSelection() {
  if (hasSelection()) {
    commitSpans("remove", outside(sheet.spans, [selection()]));
  }
}

function split() {
  const span = sheet.spans.find(({ start, end }) => start < cursor && cursor < end);
  if (span === undefined) {
    say("First put the cursor inside a span: click in the signals under it.");
    return;
  }
  commitSpans("split", overlaid(sheet.spans, [{ ...span, start: cursor }]));
  select({ start: cursor, end: span.end });
}

/**
 * @param {Span} span
 * @param {Interval} place
 */
function move(span, place) {
  if (place.end > place.start) {
    commitSpans(`move ${span.label}`, moved(sheet.spans, span, place));
    select(place);
  }
}

/**
 * @param {Span} span
 * @param {number} by
 * @returns {Interval}
 */
function shifted({ start, end }, by) {
  const possible = Math.min(Math.max(by, sheet.start - start), sheet.end - end);
  return { start: settled(start + possible), end: settled(end + possible) };
}

const keyStep = () => Math.max(sheet.period, (view.end - view.start) / 100);

/** @param {number} direction */
function nudge(direction) {
  const span = selectedSpan();
  if (span) {
    move(span, shifted(span, direction * keyStep()));
  }
}

/**
 * Brings to the cursor the start of the span under it or after it, or the end of the one under it or before it.
 * @param {"start" | "end"} side
 */
function bringToCursor(side) {
  const span = side === "start"
    ? sheet.spans.find(({ end }) => end > cursor)
    : sheet.spans.findLast(({ start }) => start < cursor);
  if (span) {
    move(span, { ...span, [side]: cursor });
  }
}

/**
 * @param {number} direction
 * @param {boolean} extendsSelection
 */
function moveCursor(direction, extendsSelection) {
  const time = settled(cursor + direction * keyStep());
  select({ start: extendsSelection ? anchor : time, end: time });
  bringIntoView({ start: time, end: time });
}

/** @param {number} direction */
function selectNeighbour(direction) {
  const { start, end } = selection();
  const span = direction > 0
    ? sheet.spans.find((one) => one.end > end)
    : sheet.spans.findLast((one) => one.start < start);
  if (span) {
    select(span);
    bringIntoView(span);
  }
}

/**
 * Follows a pointer until it is let go.
 * @param {PointerEvent} press
 * @param {(event: PointerEvent) => void} onMove
 * @param {(wasDragged: boolean) => void} [onRelease]
 */
function drag(press, onMove, onRelease) {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let wasDragged = false;
  addEventListener("pointermove", (event) => {
    wasDragged ||= Math.abs(event.clientX - press.clientX) >= dragPixels;
    if (wasDragged) {
      onMove(event);
    }
  }, options);
  addEventListener("pointerup", () => {
    listening.abort();
    onRelease?.(wasDragged);
  }, options);
  addEventListener("pointercancel", () => {
    listening.abort();
    onRelease?.(false);
  }, options);
}

/**
 * @param {PointerEvent} press
 * @param {Span} span
 * @param {string} side Empty for the whole span.
 */
function dragSpan(press, span, side) {
  const from = timeAt(press.clientX);
  /** @type {Interval} */
  let place = span;
  select(span);
  drag(press, (event) => {
    const time = timeAt(event.clientX);
    const wanted = side === "" ? shifted(span, time - from) : { ...span, [side]: settled(time) };
    place = wanted.end > wanted.start ? wanted : place;
    preview = moved(sheet.spans, span, place);
    select(place);
  }, (wasDragged) => {
    preview = null;
    if (wasDragged) {
      move(span, place);
    }
    show();
  });
}

// A time near the end of a span is taken to be that end, so that spans meet with no sliver between them.
/** @param {number} clientX */
function snappedTime(clientX) {
  const time = timeAt(clientX);
  const reach = ((dragPixels + 1) * (view.end - view.start)) / laneWidth;
  const ends = tinted.length * 4 * dragPixels < laneWidth ? tinted.flatMap(({ start, end }) => [start, end]) : [];
  return ends.find((end) => Math.abs(end - time) < reach) ?? settled(time);
}

byId("stage").addEventListener("pointerdown", (press) => {
  const target = /** @type {HTMLElement} */ (press.target);
  const box = /** @type {HTMLElement | null} */ (target.closest("[data-start]"));
  /** @param {Span[]} spans */
  const boxed = (spans) => spans.find((span) => `${span.start}` === box?.dataset.start);
  const span = box?.parentElement === byId("spans") ? boxed(sheet.spans) : undefined;
  if (press.shiftKey || press.button === 1) {
    const held = timeAt(press.clientX);
    drag(press, (event) => setView(view.start + held - timeAt(event.clientX), view.end - view.start));
  } else if (press.button === 0 && span) {
    dragSpan(press, span, target === box ? "" : target.className);
  } else if (press.button === 0) {
    const start = snappedTime(press.clientX);
    select(boxed(sheet.suggestions) ?? { start, end: start });
    drag(press, (event) => select({ start, end: snappedTime(event.clientX) }));
  }
});

byId("stage").addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const length = view.end - view.start;
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    setView(view.start + (pixels * (event.deltaX || event.deltaY) * length) / laneWidth, length);
  } else {
    zoom(2 ** ((-pixels * event.deltaY) / 250), timeAt(event.clientX));
  }
}, { passive: false });

byId("overview").addEventListener("pointerdown", (press) => {
  /** @param {PointerEvent} event */
  const centre = (event) => {
    const share = (event.clientX - byId("overview").getBoundingClientRect().left) / laneWidth;
    const length = view.end - view.start;
    setView(sheet.start + share * (sheet.end - sheet.start) - length / 2, length);
  };
  centre(press);
  drag(press, centre);
});
