// The list of recordings, the buttons and keys, and the start.

const renaming = /** @type {HTMLDialogElement} */ (byId("renaming"));

// Counts the recordings asked for, so that only the last is opened.
let openCount = 0;

/** @param {() => unknown} action */
async function attempt(action) {
  try {
    await action();
  } catch (failure) {
    say(wordsOf(failure), true);
  }
}

/** @param {string} key */
async function openSheet(key) {
  const asked = ++openCount;
  await send();
  /** @type {Sheet} */
  const opened = await ask("recording", { key });
  if (asked !== openCount) {
    return;
  }
  sheet = opened;
  outbox.forEach((change) => applyHere(change.patches));
  history.replaceState(null, "", `#${dataSet.recordings.findIndex((recording) => recording.key === key) + 1}`);
  anchor = cursor = sheet.start;
  view = { start: sheet.start, end: sheet.end };
  showChannelChoice();
  makeCharts();
  show();
}

// Shows what is in the files now, unless this page has changed something since it asked.
async function reload() {
  const asked = { key: sheet.key, changeCount };
  const answers = await Promise.all([ask("set"), ask("recording", { key: asked.key })]).catch(() => null);
  if (answers && asked.key === sheet.key && asked.changeCount === changeCount && outbox.length === 0) {
    [dataSet, sheet] = answers;
    dataSet.labels.forEach(knownLabel);
    show();
  }
}

/**
 * Rebuilds a list only when its names change, so that a button is never replaced under the pointer.
 * @param {HTMLElement} parent
 * @param {unknown} names
 * @param {() => HTMLElement[]} make
 */
function keepChildren(parent, names, make) {
  const key = JSON.stringify(names);
  if (parent.dataset.key !== key) {
    parent.dataset.key = key;
    parent.replaceChildren(...make());
  }
}

/** @param {Listed[]} some */
function labelledShare(some) {
  const labelled = some.reduce((sum, recording) => sum + recording.labelledSeconds, 0);
  const all = some.reduce((sum, recording) => sum + recording.seconds, 0);
  // Only what is wholly labelled is called so.
  return `${all > 0 ? Math.min(100, Math.floor((100 * labelled) / all + 0.01)) : 0}%`;
}

function showRecordings() {
  const { recordings } = dataSet;
  const people = [...new Set(recordings.map((recording) => recording.person))];
  /** @param {string} person */
  const own = (person) => recordings.filter((recording) => recording.person === person);
  keepChildren(byId("recordings"), recordings.map((recording) => recording.key), () => people.flatMap((person) => [
    element("h2"),
    ...own(person).map(({ key, title }) => {
      const button = element("button");
      button.append(element("span", title), element("span"));
      button.addEventListener("click", () => attempt(() => openSheet(key)));
      return button;
    }),
  ]));
  const rows = /** @type {HTMLElement[]} */ ([...byId("recordings").children]).values();
  const nextRow = () => /** @type {HTMLElement} */ (rows.next().value);
  for (const person of people) {
    nextRow().textContent = `${person} ${labelledShare(own(person).filter((recording) => !recording.leftOut))}`;
    for (const recording of own(person)) {
      const row = nextRow();
      row.className = recording.leftOut ? "left-out" : "";
      row.ariaCurrent = `${recording.key === sheet.key}`;
      row.title = `${clockText(recording.seconds)} long`;
      row.style.setProperty("--share", labelledShare([recording]));
      row.children[1].textContent = recording.leftOut ? "left out" : labelledShare([recording]);
    }
  }
  const kept = recordings.filter((recording) => !recording.leftOut);
  byId("total").textContent = `${labelledShare(kept)} labelled, in the column '${dataSet.column}'`;
}

function showChannelChoice() {
  byId("channels").replaceChildren(...sheet.channels.map((name) => {
    const box = Object.assign(element("input"), { type: "checkbox", checked: shownOf(sheet.channels).includes(name) });
    box.addEventListener("change", () => {
      const others = shownOf(sheet.channels).filter((other) => other !== name);
      box.checked ||= others.length === 0;
      wantedChannels = box.checked ? [...others, name] : others;
      withStorage(() => localStorage.setItem("locomode-channels", JSON.stringify(wantedChannels)));
      makeCharts();
    });
    const label = element("label");
    label.append(box, ` ${name}`);
    return label;
  }));
}

let listed = { dataSet, key: "" };

function show() {
  byId("title").textContent = `${sheet.title}${sheet.leftOut ? " (left out)" : ""}`;
  byId("leave").textContent = sheet.leftOut ? "Take back in" : "Leave out";
  inputById("undo").disabled = undoable.length === 0;
  inputById("redo").disabled = redoable.length === 0;
  inputById("suggest").disabled = isSuggesting;
  inputById("accept").disabled = inputById("fill").disabled = sheet.suggestions.length === 0;
  keepChildren(byId("labels"), labels, () => labels.map((label, index) => {
    const button = element("button", index < 9 ? `${index + 1} ${label}` : label);
    button.style.borderColor = colourOf(label);
    button.addEventListener("click", () => labelSelection(label));
    return button;
  }));
  if (listed.dataSet !== dataSet || listed.key !== sheet.key) {
    listed = { dataSet, key: sheet.key };
    showRecordings();
  }
  showSaving();
  draw();
}

function openRenaming() {
  byId("old-name").replaceChildren(...dataSet.labels.map((label) => new Option(label)));
  inputById("old-name").value = selectedSpan()?.label ?? dataSet.labels[0] ?? "";
  inputById("new-name").value = "";
  renaming.showModal();
}

async function renameEverywhere() {
  const from = inputById("old-name").value;
  const typed = inputById("new-name").value.trim();
  const to = labels.find((label) => label !== from && label.toLowerCase() === typed.toLowerCase()) ?? typed;
  await saved();
  /** @type {Patch[]} */
  const patches = await ask("renaming", { from, to });
  if (patches.length === 0) {
    throw new Error(`That changes no span of '${from}'.`);
  }
  labels.splice(labels.indexOf(from), 1, ...labels.includes(to) ? [] : [to]);
  commit(`rename ${from} to ${to}`, patches);
}

/** @param {number} direction */
function openNeighbour(direction) {
  const next = dataSet.recordings[dataSet.recordings.findIndex(({ key }) => key === sheet.key) + direction];
  return next && openSheet(next.key);
}

const middle = () => (cursor >= view.start && cursor <= view.end ? cursor : (view.start + view.end) / 2);

/** @type {[button: string | null, keys: string[], action: (event: Event) => unknown][]} */
const commands = [
  ["undo", ["z"], () => reverse(undoable, redoable, "Undone")],
  ["redo", ["y"], () => reverse(redoable, undoable, "Redone")],
  ["split", ["s"], split],
  ["remove", ["delete", "backspace"], removeSelection],
  ["rename", ["r"], openRenaming],
  ["leave", ["x"], () => commit(sheet.leftOut ? "take back in" : "leave out", [
    { recording: sheet.key, remove: [], add: [], leftOut: !sheet.leftOut },
  ])],
  ["suggest", ["g"], suggest],
  ["accept", ["a"], acceptSelection],
  ["fill", [], () => accept(outside(sheet.suggestions, sheet.spans))],
  ["disagree", ["d"], nextDisagreement],
  ["mark", ["m"], openMeanStride],
  [null, ["l"], () => byId("name").focus()],
  [null, ["n"], () => selectNeighbour(1)],
  [null, ["p"], () => selectNeighbour(-1)],
  [null, [","], () => nudge(-1)],
  [null, ["."], () => nudge(1)],
  [null, ["["], () => bringToCursor("start")],
  [null, ["]"], () => bringToCursor("end")],
  [null, ["arrowleft"], (event) => moveCursor(-1, /** @type {KeyboardEvent} */ (event).shiftKey)],
  [null, ["arrowright"], (event) => moveCursor(1, /** @type {KeyboardEvent} */ (event).shiftKey)],
  [null, ["+", "="], () => zoom(2, middle())],
  [null, ["-"], () => zoom(0.5, middle())],
  [null, ["0"], () => setView(sheet.start, Infinity)],
  [null, ["pagedown"], () => openNeighbour(1)],
  [null, ["pageup"], () => openNeighbour(-1)],
  [null, [..."123456789"], (event) => labelSelection(labels[Number(/** @type {KeyboardEvent} */ (event).key) - 1])],
];

for (const [id, , action] of commands) {
  if (id !== null) {
    byId(id).addEventListener("click", (event) => attempt(() => action(event)));
  }
}

addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  const pressed = event.key.toLowerCase();
  const key = pressed === "z" && event.shiftKey ? "y" : pressed;
  // Some keyboards type brackets with AltGr, which counts as Ctrl and Alt together.
  const isBrowsers = event.metaKey || event.ctrlKey !== event.altKey ? !["z", "y", "[", "]"].includes(key) : false;
  const command = commands.find(([, keys]) => keys.includes(key));
  if (command && !isTyping && !isBrowsers && !renaming.open && !marking.open) {
    event.preventDefault();
    attempt(() => command[2](event));
  }
});

byId("naming").addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(async () => {
    const label = knownLabel(await ask("label", { name: inputById("name").value.trim() }));
    inputById("name").value = "";
    inputById("name").blur();
    labelSelection(label);
    show();
  });
});

for (const [dialog, action] of /** @type {const} */ ([[renaming, renameEverywhere], [marking, labelEveryStride]])) {
  const problem = /** @type {HTMLElement} */ (dialog.querySelector("[role=alert]"));
  dialog.querySelector(".cancel")?.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => problem.replaceChildren());
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    action().then(() => dialog.close(), (failure) => problem.replaceChildren(wordsOf(failure)));
  });
}

addEventListener("resize", makeCharts);

attempt(async () => {
  dataSet = await ask("set");
  dataSet.labels.forEach(knownLabel);
  withStorage(() => {
    wantedChannels = JSON.parse(localStorage.getItem("locomode-channels") ?? "[]");
  });
  recover();
  const named = `/${new URLSearchParams(location.search).get("recording")}|`;
  const first = dataSet.recordings[Number(location.hash.slice(1)) - 1]
    ?? dataSet.recordings.find(({ key }) => key.replaceAll("\\", "/").includes(named))
    ?? dataSet.recordings[0];
  await openSheet(first.key);
  keepInStep();
  if (dataSet.hasModel && !dataSet.hasSuggestions) {
    await suggest();
  }
});
