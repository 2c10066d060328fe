// Saves answers as they are typed, and checks without a reload. The form works without it.
// Typing waits in the browser's storage until the server has it, and so outlasts a lost connection or a restart.
const form = document.querySelector("form");
const field = (name) => form.elements.namedItem(name);
const byId = (...words) => document.getElementById(words.join("-"));
const labels = [...form.querySelectorAll(".box")].map((box) => box.name);
const hasFiles = () => Boolean(byId("files")?.files.length);
const PATIENCE = 15000;
const RETRY = 5000;

const unsaved = new Map(); // By label: { text, at }.
let isStored = true;
let timer;
let queue = Promise.resolve(); // One request at a time, so that an old reply never overtakes a new one.
let isReadyToGo = false;
let isLeaving = false;

function stored(label, change) {
  try {
    return change(localStorage, `grader ${form.dataset.store} unsaved ${label}`);
  } catch {
    isStored = false;
    return null;
  }
}

const recall = (label) => stored(label, (storage, key) => JSON.parse(storage.getItem(key)));

function remember(label, typing) {
  unsaved.set(label, typing);
  stored(label, (storage, key) => storage.setItem(key, JSON.stringify(typing)));
}

function forget(label, typing) {
  if (unsaved.get(label) === typing) unsaved.delete(label);
  if (recall(label)?.at <= typing.at) stored(label, (storage, key) => storage.removeItem(key));
}

function setText(element, text) {
  if (element && element.textContent !== text) element.textContent = text; // or a screen reader says it again
}

function showBox(label, box, { wasSent, wasAsked, isLate }) {
  setText(byId("left", label), String(box.tries_left));
  if (unsaved.has(label)) return; // It has been typed in since.
  const isNews = field(label).value.trim() !== box.text;
  if (isNews) field(label).value = box.text;
  field(`was-${label}`).value = field(label).value;
  if (isNews || wasSent) setText(byId("kept", label), isNews ? "Changed in another window." : isLate ? "Saved, late." : "Saved.");
  setText(byId("echo", label), box.echo);
  if (box.verdict || isNews || wasAsked) showVerdict(label, box.verdict, box.said);
}

function showVerdict(label, verdict, said) {
  setText(byId("said", label), said);
  byId("said", label).className = verdict && `mark ${verdict}`;
}

function showStanding(standing) {
  setText(byId("state"), standing.headline);
  setText(byId("notice"), hasFiles() ? "Your files are not attached yet. Press Attach or Submit." : "");
  if (!byId("submit")) return; // It was closed when the page was loaded.
  setText(byId("saved"), standing.saved);
  setText(byId("late"), standing.late);
  setText(byId("submit"), standing.late ? "Submit late" : "Submit");
  byId("late").hidden = !standing.late;
  byId("unsent").hidden = !standing.has_unsent_changes;
}

// Typing that came too late stays in the browser, to be shown to the instructor.
function showThatItHasClosed(standing) {
  const left = labels.map((label) => [label, unsaved.get(label) ?? recall(label)]).filter(([, typing]) => typing?.text);
  const listed = left.map(([label, { text, at }]) => `${label}: ${text} (typed ${new Date(at).toLocaleString()})`);
  const lost = `The assignment closed before this was saved, so it was not marked. Show it to your instructor. ${listed.join("; ")}`;
  setText(byId("state"), standing.headline);
  setText(byId("notice"), left.length ? lost : byId("submit") ? "This assignment has closed. Reload the page." : "");
  return null;
}

// The server needs to know how old the typing is, as a newer answer may have come from another device.
function asBody(typings) {
  const pairs = ([label, { text, at }]) => [[label, text], [`age-${label}`, Math.max(0, Date.now() - at)]];
  return new URLSearchParams([...typings].flatMap(pairs));
}

function sayWhatFailed(status, what) {
  const cause = status === 404 ? "This link no longer works: ask your instructor for a new one." : "The server cannot be reached.";
  const where = isStored ? "Your typing is kept in this browser, and is sent" : "Keep this page open. Your typing is sent";
  const typing = unsaved.size ? `Not saved yet. ${where} when the connection is back. It counts from then.` : "";
  setText(byId("notice"), what || typing ? [cause, what, typing].filter(Boolean).join(" ") : "");
  for (const label of unsaved.keys()) setText(byId("kept", label), "Not saved yet.");
  if (unsaved.size) setText(byId("saved"), "Your last typing is not saved yet.");
}

// Sends what is unsaved, and shows what the server then has. Returns its standing, or null if that failed.
async function exchange(check, ifItFails) {
  const sent = new Map(unsaved);
  const body = asBody(sent);
  body.set("whole", "");
  if (check) body.set("check", check);
  if (check && !sent.has(check)) for (const name of [check, `was-${check}`]) body.set(name, field(check).value);
  let response;
  try {
    response = await fetch("draft", { method: "POST", body, signal: AbortSignal.timeout?.(PATIENCE) });
    if (!response.ok) throw new Error();
    const { boxes, standing } = await response.json();
    if (standing.is_closed) return showThatItHasClosed(standing);
    for (const [label, typing] of sent) forget(label, typing);
    for (const label of labels.filter((label) => label in boxes)) {
      showBox(label, boxes[label], { wasSent: sent.has(label), wasAsked: label === check, isLate: standing.late });
    }
    showStanding(standing);
    if (!unsaved.size) later(1000 * standing.refresh_in);
    return standing;
  } catch {
    sayWhatFailed(response?.status, ifItFails);
    later(RETRY);
    return null;
  }
}

function now(check, ifItFails) {
  clearTimeout(timer);
  return (queue = queue.then(() => exchange(check, ifItFails)));
}

function later(delay) {
  clearTimeout(timer);
  timer = setTimeout(() => (unsaved.size || !document.hidden) && now(), delay);
}

// The page is only left once the server is known to be there, and has all the typing.
async function go(button) {
  const size = [...(byId("files")?.files ?? [])].reduce((sum, file) => sum + file.size, 0);
  if (size > form.dataset.mostBytes) {
    return setText(byId("notice"), `Nothing was handed in: choose at most ${form.dataset.mostBytes / 1e6} MB of files at a time.`);
  }
  const wasWarned = !byId("late").hidden;
  const standing = await now(undefined, "Nothing was handed in. Try again soon.");
  if (standing?.late && !wasWarned) return setText(byId("notice"), "Nothing was handed in yet, as it would now be late. Press again to go on.");
  if (!standing) return;
  if (size) setText(byId("notice"), "Sending your files…");
  isReadyToGo = isLeaving = true;
  button.click();
  isReadyToGo = false;
}

form.addEventListener("input", ({ target }) => {
  if (!labels.includes(target.name)) return now(); // which says that the chosen files are waiting
  remember(target.name, { text: target.value, at: Date.now() });
  showVerdict(target.name, "", "");
  setText(byId("kept", target.name), "");
  later(250);
});

form.addEventListener("submit", (event) => {
  const button = event.submitter;
  if (isReadyToGo || !button) return;
  event.preventDefault();
  if (button.name === "check") now(button.value, "Not checked, and no try was used.");
  else if (button.name === "submit" || (hasFiles() && !button.hidden)) go(button);
  else if (button.name === "attach") byId("files").click();
  else now(undefined, "Nothing was saved.");
});

function saveOnLeaving() {
  if (unsaved.size) navigator.sendBeacon("draft", asBody(unsaved));
}
addEventListener("pagehide", saveOnLeaving);
document.addEventListener("visibilitychange", () => (document.hidden ? saveOnLeaving() : now()));
for (const name of ["focus", "online"]) addEventListener(name, () => now());
addEventListener("beforeunload", (event) => {
  saveOnLeaving();
  if (!isLeaving && (hasFiles() || (unsaved.size && !isStored))) event.preventDefault();
});

for (const label of labels) {
  const box = field(label);
  const typing = box.value === box.defaultValue ? recall(label) : { text: box.value, at: Date.now() }; // typed as it loaded
  if (typing && !box.readOnly) {
    remember(label, typing);
    if (box.value !== typing.text) box.value = typing.text;
  }
}
now();
