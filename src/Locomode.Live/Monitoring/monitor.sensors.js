// Adding and removing Bluetooth sensors, and how each is doing.

const noBluetooth = "This browser has no Web Bluetooth. Open this address in Chrome or Edge.";

/** @param {string} wanted */
async function addSensor(wanted) {
  complain("");
  let device;
  try {
    // Few boards advertise their services, so the list cannot be narrowed by them.
    const optionalServices = Object.values(kinds).map((kind) => kind.service);
    device = await navigator.bluetooth.requestDevice({ acceptAllDevices: true, optionalServices });
  } catch (failure) {
    complain(`No sensor was chosen: ${/** @type {Error} */ (failure).message}`);
    return;
  }
  const name = device.name ?? "A sensor with no name";
  const written = wanted.trim().split(/ +/).join("_").toLowerCase();
  const taken = [...links].find(([place, link]) => link.device === device || place.toLowerCase() === written);
  if (taken) {
    complain(`${taken[1].device.name} is at "${taken[0]}" already. Remove it first.`);
    return;
  }
  try {
    const kind = await kindOf(device);
    const reply = await ask("add", { page, place: wanted, kind, device: name }, "POST");
    if (!reply.ok) {
      throw new Error(await reply.text());
    }
    hold(await reply.text(), device, kind);
    inputById("place").value = "";
  } catch (failure) {
    gattOf(device).disconnect();
    complain(`${name} was not added: ${/** @type {Error} */ (failure).message}`);
  }
}

/** @param {string} place */
async function removeSensor(place) {
  const reply = await ask("remove", { place }, "POST").catch(() => null);
  complain(reply ? await reply.text() : "That did not reach the monitor. Tap it again.");
  if (reply?.ok) {
    letGo(place);
  }
}

/** @param {WornSensor} sensor */
function describe(sensor) {
  const link = links.get(sensor.place);
  if (link && !gattOf(link.device).connected) {
    return "dropped; connecting again";
  }
  if (link?.failure) {
    return `connected, but it cannot be listened to: ${link.failure}`;
  }
  if (sensor.state !== "streaming" || sensor.rate_hz === null) {
    return sensor.state === "unreadable" ? `unreadable: ${sensor.problem}` : sensor.state;
  }
  const drift = sensor.drift === null ? "" : `, clock off by ${(100 * sensor.drift).toFixed(2)}%`;
  return `streaming at ${Math.round(sensor.rate_hz)} Hz${drift}${sensor.caution ? `; ${sensor.caution}` : ""}`;
}

/** @param {Radio} radio */
function showSensors({ sensors, lacking }) {
  byId("help").hidden = sensors.length > 0;
  byId("add").toggleAttribute("disabled", !navigator.bluetooth || recording);
  byId("lacking").textContent = lacking ? `The models still need the channels ${lacking}.` : "";
  const rows = keepChildren(byId("sensors"), sensors.map((sensor) => sensor.place), (place) => {
    const row = element("div");
    row.append(element("span"), element("button", "Connect"), element("button", "Remove"));
    row.children[1].addEventListener("click", () => addSensor(place));
    row.children[2].addEventListener("click", () => removeSensor(place));
    return row;
  });
  rows.forEach((row, index) => {
    const sensor = sensors[index];
    const [text, connect, remove] = /** @type {HTMLCollectionOf<HTMLElement>} */ (row.children);
    const state = describe(sensor);
    const names = sensor.channels.length > 2 ? [sensor.channels[0], "…", sensor.channels.at(-1)] : sensor.channels;
    text.textContent = `${sensor.place} (${sensor.device}): ${state}\n${names.join(", ")}`;
    row.className = state.startsWith("streaming") && !sensor.caution ? "sensor" : "sensor bad";
    connect.hidden = !navigator.bluetooth || links.has(sensor.place) || sensor.state === "streaming";
    remove.toggleAttribute("disabled", recording);
  });
}

byId("placing").addEventListener("submit", (event) => {
  event.preventDefault();
  addSensor(inputById("place").value);
});
