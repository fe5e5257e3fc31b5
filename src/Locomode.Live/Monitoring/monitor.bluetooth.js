// The page's half of the Bluetooth logger. It holds the links, and passes on every packet with the time it came.

/** @typedef {{ place?: string, packet?: string, label?: string, undo?: true }} Heard A packet, a drop or a tap. */
/**
 * @typedef {object} Link
 * @property {BluetoothDevice} device
 * @property {string} kind
 * @property {(event: Event) => void} hear
 * @property {AbortController} ending
 * @property {boolean} connecting
 * @property {string} [failure] Why the last try at listening failed.
 */

// For each kind of sensor: its service, the characteristic that usually notifies, and any order that starts it.
/** @type {Record<string, { service: string, notifier: string, order?: [characteristic: string, bytes: number[]] }>} */
const kinds = {
  movesense: { service: "8f68223d-01df-3097-2e45-01a046aada78", notifier: "00000001-0000-1000-8000-00805f9b34fb" },
  gsp: {
    service: "34802252-7185-4d5d-b431-630e7050e8f0",
    notifier: "34800002-7185-4d5d-b431-630e7050e8f0",
    // SUBSCRIBE, a reference of our choice, and the resource.
    order: ["34800001-7185-4d5d-b431-630e7050e8f0", [1, 1, ...new TextEncoder().encode("/Meas/IMU9/104")]],
  },
  uart: { service: "6e400001-b5a3-f393-e0a9-e50e24dcca9e", notifier: "6e400003-b5a3-f393-e0a9-e50e24dcca9e" },
};
const page = crypto.getRandomValues(new Uint32Array(4)).join("-");
const mostInDelivery = 1000;
const mostWaiting = 500000;
const leastSpacingMs = 20;
/** @type {Map<string, Link>} */
const links = new Map();
/** @type {(Heard & { number: number, ms: number })[]} */
const outbox = [];
let posted = 0;
let delivering = false;
let deliveredAtMs = 0;

/** @param {BluetoothDevice} device */
const gattOf = (device) => /** @type {BluetoothRemoteGATTServer} */ (device.gatt);
/** @param {number} ms */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** @param {Heard} event */
function post(event) {
  // When the outbox is full, packets are let go; taps and dropped links are few, and are kept.
  if (outbox.length < mostWaiting || !event.packet) {
    outbox.push({ number: ++posted, ms: performance.now(), ...event });
  }
  deliver();
}

// Events leave the outbox only once the monitor has answered for them. An empty delivery tells it the time.
async function deliver() {
  const sentMs = performance.now();
  if (delivering || sentMs - deliveredAtMs < leastSpacingMs || links.size + outbox.length === 0) {
    return;
  }
  delivering = true;
  deliveredAtMs = sentMs;
  const events = outbox.slice(0, mostInDelivery);
  const untilMs = events.length < outbox.length ? events[events.length - 1].ms : sentMs;
  try {
    const reply = await ask("packets", {}, "POST", JSON.stringify({ page, sentMs, untilMs, events }));
    if (!reply.ok) {
      // A restarted monitor takes them once it has been told of the sensors.
      if (reply.status === 400) {
        complain(await reply.text());
      }
      await pause(250);
      return;
    }
    (await reply.json()).forEach(letGo);
    outbox.splice(0, events.length);
  } catch {
    await pause(250);
  } finally {
    delivering = false;
  }
}

// Whether all that has been heard so far reaches the monitor within a few seconds.
async function delivered() {
  const newest = posted;
  for (let tries = 0; tries < 100 && outbox[0]?.number <= newest; tries++) {
    await pause(30);
  }
  return !(outbox[0]?.number <= newest);
}

/** @param {string} place */
function letGo(place) {
  const link = links.get(place);
  links.delete(place);
  link?.ending.abort();
  link?.device.gatt?.disconnect();
}

/** @param {BluetoothDevice} device */
async function kindOf(device) {
  const server = await gattOf(device).connect();
  const services = await server.getPrimaryServices().catch(() => []);
  const kind = Object.keys(kinds).find((name) => services.some((service) => service.uuid === kinds[name].service));
  if (!kind) {
    throw new Error("it has neither a Movesense's service nor the Nordic UART's. A Movesense may need newer firmware.");
  }
  await notifierOf(await server.getPrimaryService(kinds[kind].service), kind);
  return kind;
}

// A micro:bit has the UART's two characteristics the other way round, and indicates.
/**
 * @param {BluetoothRemoteGATTService} service
 * @param {string} kind
 */
async function notifierOf(service, kind) {
  const all = await service.getCharacteristics();
  const senders = all.filter((one) => one.properties.notify || one.properties.indicate);
  if (senders.length === 0) {
    throw new Error("none of its characteristics notifies or indicates.");
  }
  return senders.find((one) => one.uuid === kinds[kind].notifier) ?? senders[0];
}

/** @param {Link} link */
async function listen(link) {
  const { service: serviceId, order } = kinds[link.kind];
  const server = await gattOf(link.device).connect();
  const service = await server.getPrimaryService(serviceId);
  const characteristic = await notifierOf(service, link.kind);
  characteristic.addEventListener("characteristicvaluechanged", link.hear, { signal: link.ending.signal });
  await characteristic.startNotifications();
  if (order) {
    await (await service.getCharacteristic(order[0])).writeValueWithResponse(Uint8Array.from(order[1]));
  }
}

/** @param {Link} link */
async function keepListening(link) {
  if (link.connecting) {
    return;
  }
  link.connecting = true;
  while (!link.ending.signal.aborted) {
    try {
      await listen(link);
      if (gattOf(link.device).connected) {
        break;
      }
    } catch (failure) {
      link.failure = /** @type {Error} */ (failure).message;
      await pause(1000);
    }
  }
  link.failure = undefined;
  link.connecting = false;
}

/**
 * @param {string} place
 * @param {BluetoothDevice} device
 * @param {string} kind
 */
function hold(place, device, kind) {
  /** @param {Event} event */
  const hear = (event) => {
    const { value } = /** @type {BluetoothRemoteGATTCharacteristic} */ (event.target);
    const { buffer, byteOffset, byteLength } = /** @type {DataView} */ (value);
    post({ place, packet: btoa(String.fromCharCode(...new Uint8Array(buffer, byteOffset, byteLength))) });
  };
  const link = { device, kind, hear, ending: new AbortController(), connecting: false };
  const dropped = () => {
    post({ place });
    keepListening(link);
  };
  links.set(place, link);
  device.addEventListener("gattserverdisconnected", dropped, { signal: link.ending.signal });
  keepListening(link);
  keepAwake();
}

// A phone stops the page, and with it the packets, when its screen goes dark.
function keepAwake() {
  if (links.size > 0 && !document.hidden) {
    navigator.wakeLock?.request("screen").catch(() => {});
  }
}

// Tells a restarted monitor of the sensors, and of the recording that the held packets belong to.
/**
 * @param {State} before
 * @param {State} now
 * @param {string | null} person Who was being recorded.
 * @returns {Promise<boolean>} Whether the recording goes on.
 */
async function rejoin(before, now, person) {
  if (!now.bluetooth) {
    [...links.keys()].forEach(letGo);
    outbox.length = 0;
  }
  for (const [place, { kind, device }] of links) {
    const worn = before.bluetooth?.sensors.find((sensor) => sensor.place === place);
    const sensor = { place, kind, device: worn?.device ?? device.name ?? "", header: worn?.header ?? "" };
    await ask("add", { run: now.run, page, ...sensor }, "POST");
  }
  if (person === null || links.size === 0 || !now.logbook) {
    return false;
  }
  const trial = { ...detailsByPerson.get(keyOf(person)), person, label: before.logbook?.label ?? "" };
  return (await ask("resume", { run: now.run, ...trial }, "POST")).ok;
}

document.addEventListener("visibilitychange", keepAwake);
addEventListener("beforeunload", (event) => {
  if (links.size > 0 && recording) {
    event.preventDefault();
  }
});
setInterval(deliver, 50);
