"use strict";

const shownSeconds = 10;
const complaintMs = 8000;
/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));
/** @type {Sample[]} */
let samples = [];
let last = 0;
let token = new URLSearchParams(location.search).get("token") ?? "";
/** @type {State | null} The last that the monitor said. */
let known = null;
let isReachable = true;
let complaint = { text: "", untilMs: 0 };

// Names come from sensors and people, so they are only ever set as text.
/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

// Rebuilds a list only when its names change, so that a button is never replaced under a finger.
/**
 * @param {HTMLElement} parent
 * @param {string[]} names
 * @param {(name: string, index: number) => HTMLElement} make
 */
function keepChildren(parent, names, make) {
  const key = JSON.stringify(names);
  if (parent.dataset.key !== key) {
    parent.dataset.key = key;
    parent.replaceChildren(...names.map(make));
  }
  return /** @type {HTMLElement[]} */ ([...parent.children]);
}

/**
 * @param {string} path
 * @param {Record<string, string>} query
 * @param {string} method
 * @param {string} [body]
 */
function ask(path, query, method, body) {
  const address = `${path}?${new URLSearchParams({ run: known?.run ?? "", ...query, token })}`;
  return fetch(address, { method, body, signal: AbortSignal.timeout(3000) });
}

// A complaint goes after a while, or with the next thing that works.
/** @param {string} text */
function complain(text) {
  complaint = { text, untilMs: text === "" ? 0 : performance.now() + complaintMs };
}

// Returns whether the order was taken.
/**
 * @param {string} path
 * @param {Record<string, string>} query
 */
async function send(path, query = {}) {
  try {
    const reply = await ask(path, query, "POST");
    complain(await reply.text());
    return reply.ok;
  } catch {
    complain("That did not reach the monitor. Tap it again.");
    return false;
  }
}

/**
 * @param {Decision} decision
 * @param {boolean} isLive An old decision must not stay up as if it were the present one, but it keeps its room.
 */
function card(decision, isLive) {
  /** @param {number} confidence */
  const confident = (confidence) => `${Math.round(100 * confidence)}% confident`;
  const { steady_status: status, steady_cause: cause, cycle } = decision;
  const outputs = decision.outputs.map(
    (output) => [output.name, output.label + (cause === null ? `, ${confident(output.confidence)}` : "")]);
  /** @param {number} value */
  const figure = (value) => (Math.abs(value) < 1000 ? value.toPrecision(3) : value.toFixed(0));
  const numbers = decision.numbers.map(
    ({ name, value, band }) => [name, figure(value) + (band ? ` (${band.map(figure).join(" to ")})` : "")]);
  const progress = cycle === null ? [] : [["cycle", `${Math.floor(100 * cycle)}% of the stride`]];
  const box = element("div", decision.model, `decision ${isLive ? status : "old"}`);
  box.style.borderColor = isLive ? decision.colour : "#8b95a3";
  box.append(
    element("b", isLive ? decision.label : "–"),
    element("div", isLive ? `${status}: ${cause ?? confident(decision.confidence)}` : "no decision", "verdict"),
    ...[...outputs, ...numbers, ...progress].map(
      ([name, value]) => element("div", `${name}: ${isLive ? value : "–"}`, "output")),
  );
  if (cycle !== null) {
    box.append(Object.assign(element("progress"), { value: isLive ? cycle : 0, ariaLabel: "cycle" }));
  }
  return box;
}

/**
 * @param {Decision[]} decisions
 * @param {boolean} isLive
 */
function showDecisions(decisions, isLive) {
  // A long cause may have been scrolled.
  const scrolled = [...document.querySelectorAll(".verdict")].map((verdict) => verdict.scrollTop);
  byId("decisions").replaceChildren(...decisions.map((decision) => card(decision, isLive)));
  document.querySelectorAll(".verdict").forEach((verdict, index) => (verdict.scrollTop = scrolled[index] ?? 0));
}

// Draws one column of the samples, and returns its range as text.
/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} column
 */
function plot(canvas, column) {
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
  const height = (canvas.height = canvas.clientHeight * devicePixelRatio);
  const points = /** @type {number[][]} */ (samples.filter((sample) => sample[column] !== null));
  const pen = canvas.getContext("2d");
  if (points.length === 0 || pen === null) {
    return "";
  }
  const lowest = Math.min(...points.map((sample) => sample[column]));
  const highest = Math.max(...points.map((sample) => sample[column]));
  pen.strokeStyle = "#3b4554";
  pen.lineWidth = 1.5 * devicePixelRatio;
  points.forEach((sample, index) => {
    const x = width * (1 - (samples[samples.length - 1][0] - sample[0]) / shownSeconds);
    const y = height * (0.95 - (0.9 * (sample[column] - lowest)) / (highest - lowest || 1));
    const joined = index > 0 && sample[0] - points[index - 1][0] < 0.25;
    pen[joined ? "lineTo" : "moveTo"](x, y);
  });
  pen.stroke();
  return `${Number(lowest.toPrecision(3))} to ${Number(highest.toPrecision(3))}`;
}

/** @param {Channel[]} channels */
function showChannels(channels) {
  const rows = keepChildren(byId("channels"), channels.map((channel) => channel.name), (name) => {
    const row = element("div", "", "channel");
    row.append(element("span", name), element("span"), element("canvas"));
    return row;
  });
  rows.forEach((row, index) => {
    const [, health, canvas] = row.children;
    const range = plot(/** @type {HTMLCanvasElement} */ (canvas), index + 1);
    health.textContent = `${range} · ${channels[index].health}`;
    health.className = channels[index].health === "ok" ? "" : "bad";
  });
}

/**
 * @param {string} id
 * @param {string} text
 * @param {boolean} isBad
 */
function say(id, text, isBad) {
  if (byId(id).textContent !== text) {
    byId(id).textContent = text;
  }
  byId(id).className = isBad ? "bad" : "";
}

/** @param {State} state */
function showLink(state) {
  // A recording's own speed, slope or cycle is no sensor, and may well be flat or empty.
  const outputs = ["cycle", ...state.decisions.flatMap((decision) => decision.numbers.map((number) => number.name))];
  const ailing = state.channels.filter(({ name, health }) => health !== "ok" && !outputs.includes(name));
  if (state.flowing && ailing.length > 0) {
    say("link", `Live, but ${ailing.map(({ name, health }) => `${name} is ${health}`).join(", ")}.`, true);
  } else if (state.flowing) {
    say("link", `Live: the last ${shownSeconds} s`, false);
  } else if (state.unreadable !== null) {
    say("link", `Lines are arriving, but cannot be read as samples: '${state.unreadable}'`, true);
  } else if (state.bluetooth?.sensors.length === 0) {
    say("link", navigator.bluetooth ? "No sensor yet." : noBluetooth, !navigator.bluetooth);
  } else if (state.bluetooth?.sensors.some((sensor) => sensor.state === "unreadable")) {
    say("link", "Packets are arriving, but cannot be read as samples.", true);
  } else {
    say("link", "No samples are arriving.", true);
  }
}

// The one place for what concerns the recording, the most pressing first.
function showMessage() {
  const logbook = known?.logbook;
  const away = isReachable || known?.ending ? "" : unreachableAdvice();
  const fresh = performance.now() < complaint.untilMs ? complaint.text : "";
  const trouble = fresh || away || loss || logbook?.refusal || "";
  byId("message").hidden = !logbook && !known?.bluetooth && trouble === "";
  say("message", trouble || (logbook ? logbookMessage(logbook) : ""), trouble !== "" || logbook?.is_loss === true);
}

function unreachableAdvice() {
  if (links.size > 0) {
    return "Keep this page open: it holds the samples and taps. If the monitor has a new address, open that in "
      + "another tab, and this one goes on.";
  }
  return recording ? "If the monitor is still running, so is the recording. Taps do not reach it." : "";
}

function showUnreachable(isRefused = false) {
  isReachable = false;
  const cause = isRefused ? "The monitor has been restarted. Open its new address." : "The monitor cannot be reached.";
  say("link", known?.ending ?? cause, !known?.ending);
  showDecisions(known?.decisions ?? [], false);
  if (known?.logbook) {
    showLabels(known.logbook, false);
  }
  showMessage();
}

/**
 * @param {State} before
 * @param {State} now
 */
async function followRestart(before, now) {
  const wasRecording = before.ending === null ? (before.logbook?.person ?? null) : null;
  const goesOn = await rejoin(before, now, wasRecording);
  if (wasRecording !== null && goesOn) {
    complain(`The monitor was restarted. ${wasRecording}'s recording goes on in a new file.`);
  } else if (wasRecording !== null) {
    const seconds = Math.floor(before.logbook?.seconds ?? 0);
    loss = `The monitor was restarted, which ended ${wasRecording}'s recording after ${seconds} s. Not recording.`;
  }
  samples = [];
}

/** @param {State} state */
function show(state) {
  isReachable = true;
  last = state.last;
  if (byId("channels").dataset.key !== JSON.stringify(state.channels.map((channel) => channel.name))) {
    samples = [];
  }
  samples.push(...state.samples);
  const nowS = samples.at(-1)?.[0] ?? 0;
  samples = samples.filter(([timeS]) => timeS <= nowS && timeS > nowS - shownSeconds);
  showChannels(state.channels);
  byId("logbook").hidden = !state.logbook;
  byId("bluetooth").hidden = !state.bluetooth;
  if (state.logbook) {
    showLogbook(state.logbook);
  }
  if (state.bluetooth) {
    showSensors(state.bluetooth);
  }
  if (state.ending === null) {
    showLink(state);
    showDecisions(state.decisions, true);
    showMessage();
  } else {
    showUnreachable();
  }
}

async function refresh() {
  const late = setTimeout(showUnreachable, 500);
  const reply = await ask("state", { after: `${last}` }, "GET").catch(() => null);
  /** @type {State | null} */
  const state = reply?.ok ? await reply.json().catch(() => null) : null;
  clearTimeout(late);
  try {
    if (state === null) {
      showUnreachable(reply?.status === 403);
      return;
    }
    if (known !== null && known.run !== state.run) {
      await followRestart(known, state);
    }
    known = state;
    show(state);
  } finally {
    setTimeout(refresh, state === null ? 300 : 80);
  }
}

// A restarted monitor has a new token. The tab that opens its address passes that on to any left from before.
const otherTabs = new BroadcastChannel("locomode monitor");
otherTabs.addEventListener("message", (event) => (token = `${event.data}`));
otherTabs.postMessage(token);
