// A model's labels, which count only once they are accepted, and the places where they differ most from the user's.

let isSuggesting = false;

/** @type {Set<string>} The disagreements that have been looked at since the suggestions were made. */
const visited = new Set();

/** @param {Disagreement} one */
const placeOf = (one) => `${one.recording} ${one.start}`;

async function suggest() {
  if (isSuggesting) {
    return;
  }
  isSuggesting = true;
  say(dataSet.hasModel ? "Running the model ..." : "Training a quick model on the labels so far ...");
  show();
  try {
    await saved();
    showDisagreements(await ask("suggest", {}, {}));
    visited.clear();
    await reload();
    say("The hatched spans are a model's suggestions. They count only once you accept them.");
  } finally {
    isSuggesting = false;
    show();
  }
}

/** @param {Span[]} accepted */
function accept(accepted) {
  if (accepted.length === 0) {
    say("There is no suggestion to accept there.");
    return;
  }
  const spelled = accepted.map((span) => ({ ...span, label: knownLabel(span.label) }));
  commitSpans("accept suggestions", overlaid(sheet.spans, spelled));
}

function acceptSelection() {
  if (hasSelection()) {
    accept(within(sheet.suggestions, selection()));
  }
}

/** @param {Disagreement} one */
function describe(one) {
  return `labelled ${one.label}, but the model says ${one.suggested} for ${one.seconds.toFixed(1)} s`;
}

/** @param {Disagreement} one */
async function goTo(one) {
  visited.add(placeOf(one));
  if (one.recording !== sheet.key) {
    await openSheet(one.recording);
  }
  const margin = Math.max(3, one.end - one.start);
  setView(one.start - margin, one.end - one.start + 2 * margin);
  // Ends that are a span's, but for rounding, are made exactly so.
  const ends = sheet.spans.flatMap(({ start, end }) => [start, end]);
  const [start, end] = [one.start, one.end].map(
    (time) => ends.find((other) => Math.abs(other - time) < sheet.period) ?? settled(time),
  );
  select({ start, end });
  say(`This is ${describe(one)}.`);
}

/** @param {Disagreement[]} all */
function showDisagreements(all) {
  byId("differing").hidden = all.length === 0;
  byId("disagreements").replaceChildren(...all.map((one) => {
    const listed = dataSet.recordings.find((recording) => recording.key === one.recording);
    const button = element("button", `${listed?.person}: ${listed?.title}: ${describe(one)}`);
    button.addEventListener("click", () => attempt(() => goTo(one)));
    const item = element("li");
    item.append(button);
    return item;
  }));
}

async function nextDisagreement() {
  if (!dataSet.hasSuggestions) {
    await suggest();
  }
  await saved();
  /** @type {Disagreement[]} */
  const all = await ask("disagreements");
  showDisagreements(all);
  const next = all.find((one) => !visited.has(placeOf(one)));
  if (next) {
    await goTo(next);
  } else {
    visited.clear();
    say(all.length === 0 ? "The labels and the model agree." : "That was the last disagreement.");
  }
}
