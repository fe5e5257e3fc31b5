// Marks on the mean stride, which label the phases of every stride.

/** @type {{ label: string, percent: number }[]} */
let marks = [{ label: "stance", percent: 0 }, { label: "swing", percent: 60 }];
/** @type {Chart[]} */
let strideCharts = [];

const marking = /** @type {HTMLDialogElement} */ (byId("marking"));

async function openMeanStride() {
  say("Finding the strides ...");
  await saved();
  /** @type {MeanStride} */
  const stride = await ask("stride", {}, {});
  say("");
  byId("found").textContent = [`The mean of ${stride.strides} strides.`, ...stride.warnings].join("\n");
  marking.showModal();
  strideCharts.forEach((chart) => chart.destroy());
  strideCharts = shownOf(stride.channels).map((name, at) => {
    const values = stride.values[stride.channels.indexOf(name)];
    const closed = [...values, values[0]];
    const chart = addChart(byId("stride-charts"), name, at === 0 ? (percent) => `${percent}%` : null);
    chart.setData([closed.map((_, point) => (100 * point) / values.length), closed], false);
    chart.setScale("x", { min: 0, max: 100 });
    return chart;
  });
  showMarks();
}

function showMarks() {
  byId("marks").replaceChildren();
  byId("phases").replaceChildren();
  marks.forEach(showMark);
}

/**
 * @param {{ label: string, percent: number }} mark
 * @param {number} index
 */
function showMark(mark, index) {
  const line = element("div");
  const name = Object.assign(element("input"), { value: mark.label, required: true, ariaLabel: `Phase ${index + 1}` });
  const percent = Object.assign(element("input"), { type: "number", min: 0, max: 99.9, step: 0.1, required: true });
  const remove = Object.assign(element("button", "Remove"), { type: "button" });
  const update = () => {
    mark.label = name.value.trim();
    mark.percent = percent.valueAsNumber;
    line.textContent = mark.label;
    line.style.cssText = `left: ${mark.percent}%; color: ${dataSet.colours[index]}`;
  };
  percent.valueAsNumber = mark.percent;
  percent.ariaLabel = `Start of phase ${index + 1}`;
  name.addEventListener("input", update);
  percent.addEventListener("input", update);
  line.addEventListener("pointerdown", (press) => drag(press, (event) => {
    const { left, width } = byId("marks").getBoundingClientRect();
    percent.valueAsNumber = Math.min(Math.max(Math.round((1000 * (event.clientX - left)) / width), 0), 999) / 10;
    update();
  }));
  remove.addEventListener("click", () => {
    marks = marks.filter((other) => other !== mark);
    showMarks();
  });
  update();
  const row = element("div");
  row.append(name, " starts at ", percent, " % ", remove);
  byId("phases").append(row);
  byId("marks").append(line);
}

async function labelEveryStride() {
  await saved();
  const recording = inputById("everywhere").checked ? null : sheet.key;
  /** @type {Patch[]} */
  const patches = await ask("phases", {}, { marks, replaces: inputById("replacing").checked, recording });
  if (patches.length === 0) {
    throw new Error("No stride is unlabelled there. To keep phases beside modes, start again with --label phase.");
  }
  commit("label every stride", patches);
  say(`The strides of ${patches.length} recording${patches.length === 1 ? "" : "s"} are now model-labelled.`);
}

byId("another").addEventListener("click", () => {
  marks.push({ label: "", percent: Math.round((Math.max(0, ...marks.map((mark) => mark.percent)) + 100) / 2) % 100 });
  showMarks();
});
