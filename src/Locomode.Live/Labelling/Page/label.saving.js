// Sends each change at once, and keeps it in the browser until the server has it in a file.

const unsavedPrefix = "locomode-unsaved ";
const retryMs = 1000;
const mostRemembered = 200;

/** @type {Change[]} */
const outbox = [];
/** @type {Change[]} */
let undoable = [];
/** @type {Change[]} */
let redoable = [];
/** @type {Promise<void> | null} */
let sending = null;
let trouble = "";

// Counts this page's changes, so that an answer which was asked for before one of them is not shown.
let changeCount = 0;

class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.isFinal = status === 400 || status === 409;
  }
}

/**
 * @param {string} path
 * @param {Record<string, string | number>} query
 * @param {unknown} [body] With one, it is a POST.
 */
async function ask(path, query = {}, body) {
  const pairs = Object.entries({ ...query, token }).map(([key, value]) => [key, `${value}`]);
  const options = body === undefined ? {} : { method: "POST", body: JSON.stringify(body) };
  const reply = await fetch(`${path}?${new URLSearchParams(pairs)}`, options).catch(() => {
    throw new Error("'locomode label' cannot be reached.");
  });
  if (!reply.ok) {
    throw new Refusal(await reply.text(), reply.status);
  }
  return reply.json();
}

/**
 * The browser's storage may be full or forbidden. The page then works without it, and warns before it is closed.
 * @param {() => void} use
 */
function withStorage(use) {
  try {
    use();
  } catch {
    return;
  }
}

const historyKey = () => `locomode-history ${dataSet.recordings[0].key}`;

function rememberHistory() {
  undoable = undoable.slice(-mostRemembered);
  withStorage(() => {
    sessionStorage.removeItem(historyKey());
    sessionStorage.setItem(historyKey(), JSON.stringify([undoable, redoable]));
  });
}

// Takes up what an earlier page left: this tab's history, and any tab's unsaved changes to these recordings.
function recover() {
  const keys = new Set(dataSet.recordings.map((recording) => recording.key));
  withStorage(() => {
    [undoable, redoable] = JSON.parse(sessionStorage.getItem(historyKey()) ?? "[[], []]");
    for (const key of Object.keys(localStorage).filter((one) => one.startsWith(unsavedPrefix)).sort()) {
      /** @type {Change} */
      const change = JSON.parse(localStorage.getItem(key) ?? "{}");
      if (change.patches.every((patch) => keys.has(patch.recording))) {
        outbox.push(change);
      }
    }
  });
}

/** @param {Patch[]} patches */
function applyHere(patches) {
  for (const patch of patches.filter((one) => one.recording === sheet.key)) {
    sheet.spans = overlaid(except(sheet.spans, patch.remove), inOrder(patch.add));
    sheet.leftOut = patch.leftOut ?? sheet.leftOut;
  }
}

/**
 * @param {string} what
 * @param {Patch[]} patches
 * @returns {Change}
 */
function post(what, patches) {
  const id = `${Date.now()} ${`${++changeCount}`.padStart(6, "0")} ${Math.random()}`;
  const change = { id, what, patches };
  withStorage(() => localStorage.setItem(unsavedPrefix + id, JSON.stringify(change)));
  outbox.push(change);
  applyHere(patches);
  send();
  show();
  return change;
}

/**
 * @param {string} what
 * @param {Patch[]} patches
 */
function commit(what, patches) {
  say("");
  undoable.push(post(what, patches));
  redoable = [];
  rememberHistory();
}

/**
 * Gives the open recording these spans.
 * @param {string} what
 * @param {Span[]} spans
 */
function commitSpans(what, spans) {
  const patch = { recording: sheet.key, remove: except(sheet.spans, spans), add: except(spans, sheet.spans) };
  if (patch.remove.length + patch.add.length > 0) {
    commit(what, [patch]);
  }
}

/**
 * Undoing and redoing are the same step, between the two lists.
 * @param {Change[]} from
 * @param {Change[]} to
 * @param {string} verb
 */
function reverse(from, to, verb) {
  const change = from.pop();
  if (change === undefined) {
    return;
  }
  const patches = change.patches.map(({ recording, remove, add, leftOut }) => (
    { recording, remove: add, add: remove, leftOut: typeof leftOut === "boolean" ? !leftOut : null }
  ));
  to.push(post(change.what, patches));
  rememberHistory();
  say(`${verb}: ${change.what}.`);
  if (!patches.some((patch) => patch.recording === sheet.key)) {
    openSheet(patches[0].recording);
  }
}

/** Resolves when everything is saved, or a save has failed. */
function send() {
  if (outbox.length === 0) {
    return Promise.resolve();
  }
  sending ??= sendAll().finally(() => {
    sending = null;
    show();
  });
  return sending;
}

async function sendAll() {
  while (outbox.length > 0) {
    const change = outbox[0];
    try {
      await ask("change", {}, change.patches);
    } catch (failure) {
      if (!(failure instanceof Refusal && failure.isFinal)) {
        trouble = wordsOf(failure);
        return;
      }
      say(`Not saved: ${change.what}. ${failure.message}`, true);
      undoable = undoable.filter((one) => one.id !== change.id);
      redoable = redoable.filter((one) => one.id !== change.id);
      rememberHistory();
    }
    trouble = "";
    outbox.shift();
    withStorage(() => localStorage.removeItem(unsavedPrefix + change.id));
    if (outbox.length === 0) {
      reload();
    }
  }
}

// For work that the server does from the files, which must hold everything first.
async function saved() {
  await send();
  if (outbox.length > 0) {
    throw new Error("That must wait until the changes are saved.");
  }
}

async function keepInStep() {
  await send();
  try {
    if (outbox.length === 0) {
      const revision = await ask("revision");
      trouble = "";
      if (revision !== dataSet.revision) {
        await reload();
      }
    }
  } catch (failure) {
    trouble = wordsOf(failure);
  }
  showSaving();
  setTimeout(keepInStep, retryMs);
}

function showSaving() {
  const count = `${outbox.length} change${outbox.length === 1 ? " is" : "s are"}`;
  const failed = `Not saved: ${trouble} ${count} kept in this browser and will be sent again.`;
  const waiting = trouble === "" ? "Saving ..." : failed;
  const done = changeCount > 0 ? "All changes are saved." : `Changes go to ${sheet.labelPath}`;
  byId("saving").textContent = outbox.length > 0 ? waiting : trouble || done;
  byId("saving").className = trouble === "" ? "" : "bad";
}

addEventListener("beforeunload", (event) => {
  if (outbox.length > 0) {
    event.preventDefault();
  }
});
