// Echoes and saves answers as they are typed, and checks without a reload. The form works without it.
const form = document.querySelector("form");
const byId = (kind, label) => document.getElementById(`${kind}-${label}`);
const unsaved = new Set();
let timer;
let queue = Promise.resolve(); // One request at a time, so that an old draft never overtakes a new one.

function show(label, box) {
  if (byId("left", label)) byId("left", label).textContent = box.tries_left;
  if (unsaved.has(label)) return; // It has been typed in since.
  const echo = byId("echo", label);
  if (echo.textContent !== box.echo) echo.textContent = box.echo;
  byId("said", label).textContent = box.said;
  byId("said", label).className = box.verdict && `mark ${box.verdict}`;
}

function take(labels) {
  const body = new URLSearchParams(labels.map((label) => [label, form.elements[label].value]));
  unsaved.clear();
  return body;
}

async function send(check) {
  const labels = [...new Set(check ? [...unsaved, check] : unsaved)];
  if (!labels.length) return;
  const body = take(labels);
  if (check) body.set("check", check);
  try {
    const response = await fetch("draft", { method: "POST", body, keepalive: true });
    if (!response.ok) throw new Error(response.status);
    for (const [label, box] of Object.entries(await response.json())) show(label, box);
  } catch {
    for (const label of labels) {
      unsaved.add(label);
      byId("echo", label).textContent = "Not saved yet: the server did not take it. Trying again…";
    }
    later(5000);
  }
}

function now(check) {
  clearTimeout(timer);
  queue = queue.then(() => send(check));
}

function later(delay) {
  clearTimeout(timer);
  timer = setTimeout(now, delay);
}

form.addEventListener("input", ({ target }) => {
  unsaved.add(target.name);
  Object.assign(byId("said", target.name), { textContent: "", className: "" });
  if (document.getElementById("receipt")) document.getElementById("unsent")?.removeAttribute("hidden");
  later(250);
});

form.addEventListener("submit", (event) => {
  const button = event.submitter;
  if (button?.name === "check" || button?.hidden) {
    event.preventDefault();
    now(button.name === "check" ? button.value : undefined);
  } else {
    clearTimeout(timer);
    unsaved.clear(); // The form itself carries every box.
  }
});

function saveOnLeaving() {
  if (unsaved.size) navigator.sendBeacon("draft", take([...unsaved]));
}
addEventListener("beforeunload", saveOnLeaving);
document.addEventListener("visibilitychange", saveOnLeaving);
