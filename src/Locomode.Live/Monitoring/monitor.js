"use strict";

const shownSeconds = 10;
const token = new URLSearchParams(location.search).get("token") ?? "";
/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));
/** @type {Sample[]} */
let samples = [];
let last = 0;
let recording = false;
let detailsOf = "";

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
  const address = `${path}?${new URLSearchParams({ ...query, token })}`;
  return fetch(address, { method, body, signal: AbortSignal.timeout(3000) });
}

/**
 * @param {string} path
 * @param {Record<string, string>} query
 */
async function send(path, query = {}) {
  try {
    byId("problem").textContent = await (await ask(path, query, "POST")).text();
  } catch {
    byId("problem").textContent = "That did not reach the monitor. Tap it again.";
  }
}

// On the page that holds the sensors, a tap travels with their packets and so keeps its place among them.
/** @param {string} label */
function tap(label) {
  if (links.size > 0) {
    post({ label });
  } else {
    send("label", { label });
  }
}

/** @param {Decision[]} decisions */
function showDecisions(decisions) {
  byId("decisions").replaceChildren(...decisions.map((decision) => {
    const card = element("div", decision.model, `decision ${decision.status}`);
    const detail = decision.cause ?? `${Math.round(100 * decision.confidence)}% confident`;
    card.style.borderColor = decision.colour;
    card.append(element("b", decision.label), `${decision.status}: ${detail}`);
    for (const output of decision.outputs) {
      const confident = `${Math.round(100 * output.confidence)}% confident`;
      card.append(element("div", `${output.name}: ${output.label}, ${confident}`, "output"));
    }
    for (const number of decision.numbers) {
      card.append(element("div", `${number.name}: ${number.value.toPrecision(3)}`, "output"));
    }
    if (decision.cycle !== null) {
      card.append(Object.assign(element("progress"), { value: decision.cycle, title: "Share of the stride" }));
    }
    return card;
  }));
}

/** @param {Logbook} logbook */
function showLogbook(logbook) {
  recording = logbook.person !== null;
  const unlabelled = logbook.label === "" ? " Tap a label: these samples have none." : "";
  byId("logbook").hidden = false;
  byId("record").textContent = recording ? `Stop (${Math.floor(logbook.seconds ?? 0)} s)` : "Start recording";
  byId("record").className = recording ? "running" : "";
  byId("message").textContent = recording ? `Recording ${logbook.person}.${unlabelled}` : logbook.message;
  byId("refusal").textContent = logbook.refusal ?? "";
  inputById("person").disabled = recording;
  byId("details").hidden = recording;
  if (logbook.person !== null) {
    inputById("person").value = logbook.person;
    detailsOf = logbook.person;
  }
  keepChildren(byId("people"), logbook.people, (name) => element("option", name));
  const labels = [...logbook.labels, ""];
  const buttons = keepChildren(byId("labels"), labels, (label, index) => {
    const button = element("button", label || "no label");
    button.style.borderColor = logbook.colours[index] ?? "#8b95a3";
    button.addEventListener("click", () => tap(label));
    return button;
  });
  buttons.forEach((button, index) => button.setAttribute("aria-pressed", `${labels[index] === logbook.label}`));
}

// Draws one column of the samples, and returns its range as text.
/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} column
 */
function plot(canvas, column) {
  const width = (canvas.width = canvas.clientWidth * devicePixelRatio);
  const height = (canvas.height = canvas.clientHeight * devicePixelRatio);
  const known = /** @type {number[][]} */ (samples.filter((sample) => sample[column] !== null));
  const pen = canvas.getContext("2d");
  if (known.length === 0 || pen === null) {
    return "";
  }
  const lowest = Math.min(...known.map((sample) => sample[column]));
  const highest = Math.max(...known.map((sample) => sample[column]));
  pen.strokeStyle = "#3b4554";
  pen.lineWidth = 1.5 * devicePixelRatio;
  known.forEach((sample, index) => {
    const x = width * (1 - (samples[samples.length - 1][0] - sample[0]) / shownSeconds);
    const y = height * (0.95 - (0.9 * (sample[column] - lowest)) / (highest - lowest || 1));
    const joined = index > 0 && sample[0] - known[index - 1][0] < 0.25;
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
 * @param {string} text
 * @param {boolean} isUp
 */
function showLink(text, isUp) {
  byId("link").textContent = text;
  byId("link").className = isUp ? "" : "down";
}

// An old decision must not stay up as if it were the present one.
function showUnreachable() {
  const kept = links.size > 0 ? " Keep this page open: it will send the samples and taps when it can." : "";
  showLink(`The monitor cannot be reached. If it is still running, so is the recording.${kept}`, false);
  showDecisions([]);
}

async function refresh() {
  const late = setTimeout(showUnreachable, 500);
  /** @type {State | null} */
  const state = await ask("state", { after: `${last}` }, "GET").then((reply) => reply.json()).catch(() => null);
  clearTimeout(late);
  setTimeout(refresh, 80);
  if (state === null) {
    showUnreachable();
    return;
  }
  last = state.last;
  if (byId("channels").dataset.key !== JSON.stringify(state.channels.map((channel) => channel.name))) {
    samples = [];
  }
  samples.push(...state.samples);
  const nowS = samples.at(-1)?.[0] ?? 0;
  samples = samples.filter(([timeS]) => timeS <= nowS && timeS > nowS - shownSeconds);
  showLink(state.flowing ? `Live: the last ${shownSeconds} s` : "No samples are arriving.", state.flowing);
  showDecisions(state.decisions);
  showChannels(state.channels);
  if (state.logbook) {
    showLogbook(state.logbook);
  }
  if (state.bluetooth) {
    showSensors(state.bluetooth);
  }
}

byId("who").addEventListener("submit", async (event) => {
  event.preventDefault();
  const order = recording ? "stop" : "start";
  const details = Object.fromEntries(new FormData(/** @type {HTMLFormElement} */ (byId("who"))));
  if (await delivered()) {
    send(order, { person: inputById("person").value, ...details });
  } else {
    byId("problem").textContent = "Samples are still on their way to the monitor. Tap it again.";
  }
});
// One person's details must not be saved under the next one's name.
inputById("person").addEventListener("change", () => {
  if (detailsOf !== "" && detailsOf !== inputById("person").value) {
    byId("details").querySelectorAll("input").forEach((input) => (input.value = ""));
  }
  detailsOf = "";
});
byId("adding").addEventListener("submit", (event) => {
  event.preventDefault();
  tap(inputById("added").value);
  inputById("added").value = "";
});
