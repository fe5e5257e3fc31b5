// Recording, labelling, and the list of what has been recorded.

// A second tap within this time is part of the first, though the button has come to mean something else.
const doubleTapMs = 800;
const trialsEveryMs = 1500;
/** @type {Map<string, Record<string, string>>} */
const detailsByPerson = new Map();
/** @type {Map<HTMLElement, number>} */
const restingUntilMs = new Map();
let recording = false;
// Why the recording that this page knew of is no longer running. It stays up until another starts.
let loss = "";
let trialsAtMs = -Infinity;

/** @param {HTMLElement} control */
const isResting = (control) => performance.now() < (restingUntilMs.get(control) ?? 0);
/** @param {HTMLElement} control */
const rest = (control, ms = doubleTapMs) => restingUntilMs.set(control, performance.now() + ms);
/** @param {string} person */
const keyOf = (person) => person.trim().split(/ +/).join(" ").normalize().toLowerCase();
const heldTaps = () => outbox.filter((event) => event.label !== undefined || event.undo);

// On the page that holds the sensors, a tap travels with their packets and so keeps its place among them.
/** @param {string} label */
function tap(label) {
  if (links.size > 0) {
    post({ label });
  } else {
    send("label", { label });
  }
}

/** @param {Logbook} logbook */
function logbookMessage(logbook) {
  if (logbook.person !== null) {
    const unlabelled = logbook.label === "" ? " Tap a label: these samples have none." : "";
    return `Recording ${logbook.person}.${unlabelled}${logbook.message}`;
  }
  const next = logbook.label === "" ? "" : ` The next will start as ${logbook.label}.`;
  return `${logbook.message} Not recording.${next}`.trim();
}

/**
 * @param {Logbook} logbook
 * @param {boolean} isLive Whether this is the present, and not the last that was heard.
 */
function showLabels(logbook, isLive) {
  const labels = ["", ...logbook.labels];
  const buttons = keepChildren(byId("labels"), labels, (label) => {
    const button = element("button", label || "no label");
    button.addEventListener("click", () => tap(label));
    return button;
  });
  const chosen = isLive ? logbook.label : heldTaps().at(-1)?.label;
  buttons.forEach((button, index) => {
    const isLit = isLive && recording && labels[index] === chosen;
    button.style.borderColor = logbook.colours[index - 1] ?? "#8b95a3";
    button.setAttribute("aria-pressed", `${isLit}`);
    button.classList.toggle("next", !isLit && index > 0 && labels[index] === chosen);
    button.toggleAttribute("disabled", loss !== "");
  });
  const canUndo = recording && (logbook.can_undo || heldTaps().length > 0);
  byId("undo").toggleAttribute("disabled", !canUndo || isResting(byId("undo")));
}

/** @param {Logbook} logbook */
function showLogbook(logbook) {
  if (recording !== (logbook.person !== null)) {
    recording = !recording;
    rest(byId("record"));
    trialsAtMs = -Infinity;
  }
  if (logbook.person !== null) {
    inputById("person").value = logbook.person;
    loss = "";
  }
  byId("logbook").hidden = false;
  byId("record").textContent = recording ? `Stop (${Math.floor(logbook.seconds ?? 0)} s)` : "Start recording";
  byId("record").className = recording ? "running" : "";
  byId("record").toggleAttribute("disabled", isResting(byId("record")));
  byId("person").toggleAttribute("disabled", recording);
  byId("details").toggleAttribute("disabled", recording);
  keepChildren(byId("people"), logbook.people, (name) => element("option", name));
  showLabels(logbook, true);
  if (performance.now() - trialsAtMs > trialsEveryMs) {
    refreshTrials();
  }
}

/** @param {string} name */
function trialRow(name) {
  const row = element("div");
  const correct = element("a", "Correct");
  correct.target = "_blank";
  const move = element("button");
  move.addEventListener("click", async () => {
    if (!isResting(byId("trials"))) {
      rest(byId("trials"));
      await send(row.classList.contains("discarded") ? "restore" : "discard", { trial: name });
      refreshTrials();
    }
  });
  row.append(element("span"), correct, move);
  return row;
}

async function refreshTrials() {
  trialsAtMs = performance.now();
  /** @type {Trial[] | null} */
  const trials = await ask("trials", {}, "GET").then((reply) => reply.json()).catch(() => null);
  if (trials === null) {
    return;
  }
  byId("recorded").hidden = trials.length === 0;
  keepChildren(byId("trials"), trials.map((trial) => trial.name), trialRow).forEach((row, index) => {
    const { name, seconds, discarded } = trials[index];
    const [text, correct, move] = row.children;
    const when = name.replace(/\/(\d{4})(\d\d)(\d\d)-(\d\d)(\d\d)(\d\d).*/, "\n$1-$2-$3 $4:$5:$6");
    text.textContent = `${when}, ${Math.round(seconds ?? 0)} s`;
    const path = name.split("/").map(encodeURIComponent).join("/");
    correct.setAttribute("href", `correct/${path}/?${new URLSearchParams({ token })}`);
    move.textContent = discarded ? "Put back" : "Discard";
    move.toggleAttribute("disabled", isResting(byId("trials")));
    row.className = discarded ? "trial discarded" : "trial";
  });
  if (isResting(byId("trials"))) {
    trialsAtMs -= trialsEveryMs - doubleTapMs;
  }
}

// The form is emptied as a recording starts, so whatever is in it was typed for the person now named.
async function start() {
  const person = inputById("person").value;
  const fields = [...byId("details").querySelectorAll("input")];
  const typed = fields.filter((field) => field.value !== "").map((field) => [field.name, field.value]);
  const details = { ...detailsByPerson.get(keyOf(person)), ...Object.fromEntries(typed) };
  if (await send("start", { person, ...details })) {
    detailsByPerson.set(keyOf(person), details);
    fields.forEach((field) => (field.value = ""));
  }
}

byId("who").addEventListener("submit", async (event) => {
  event.preventDefault();
  const stops = recording;
  if (isResting(byId("record"))) {
    return;
  }
  rest(byId("record"), Infinity);
  if (!(await delivered())) {
    complain("Samples are still on their way to the monitor. Tap it again.");
  } else if (stops) {
    await send("stop");
  } else {
    await start();
  }
  rest(byId("record"));
});
byId("adding").addEventListener("submit", (event) => {
  event.preventDefault();
  tap(inputById("added").value);
  inputById("added").value = "";
});
byId("undo").addEventListener("click", () => {
  if (isResting(byId("undo"))) {
    return;
  }
  rest(byId("undo"));
  if (links.size > 0) {
    post({ undo: true });
  } else {
    send("undo");
  }
});
