// The sheet's boxes: kept in the browser, checked on request, and saved as an answer file.
const sheet = JSON.parse(document.getElementById("sheet-data").textContent);
const labels = Object.keys(sheet.parts);
const byId = (...words) => document.getElementById(words.join("-"));

// Each part has its own entry, so that two tabs never write over each other's other parts.
const kept = {
  read(name) {
    try {
      return JSON.parse(localStorage.getItem(`grader ${sheet.store} ${name}`)) ?? history.state?.[name];
    } catch {
      return history.state?.[name];
    }
  },
  write(name, value) {
    try {
      history.replaceState({ ...history.state, [name]: value }, ""); // which outlasts a reload where storage does not
    } catch {
      // Safari refuses after many calls in a short time.
    }
    try {
      localStorage.setItem(`grader ${sheet.store} ${name}`, JSON.stringify(value));
    } catch {
      byId("not-kept").hidden = false;
    }
  },
};
const checked = new Set();
let lastSaved = null;

const picked = (label) => byId("unit", label)?.value ?? sheet.parts[label].units[0]?.[0] ?? "";
const answerTo = (label) => readAnswer(sheet, sheet.parts[label], byId("box", label).value, picked(label));
const outcomeOf = (label) => verdictOn(sheet, sheet.parts[label], answerTo(label));
const answerFile = () => sheet.template.replace(/^(\w+): $/gm, (line, label) => line + answerTo(label).text);

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text; // or a screen reader says it again
}

function showPart(label) {
  const { unit } = answerTo(label);
  const { verdict, say } = checked.has(label) ? outcomeOf(label) : { verdict: "", say: "" };
  setText(byId("said", label), say);
  byId("said", label).className = verdict && `controls mark ${verdict}`;
  if (unit && byId("unit", label)) byId("unit", label).value = unit[0];
}

function showState() {
  const answered = labels.filter((label) => answerTo(label).text);
  const right = answered.filter((label) => checked.has(label) && outcomeOf(label).verdict === "correct");
  const isSaved = lastSaved === answerFile();
  const state = [`${answered.length} of ${labels.length} answered`];
  if (sheet.parts[labels[0]].right) state.push(`${right.length} checked right`);
  if (answered.length) state.push(isSaved ? "saved to a file" : "not saved to a file");
  for (const label of labels) {
    byId("printed", label).textContent = answered.length ? `Answer box ${label}\u2003${answerTo(label).text}` : "";
  }
  setText(byId("state"), state.join(", "));
  byId("stale").hidden = isSaved || lastSaved === null;
  if (!isSaved) setText(byId("saved"), "");
  byId("as-text").value = answerFile();
}

function changed(label, isChecked) {
  isChecked ? checked.add(label) : checked.delete(label);
  showPart(label);
  kept.write(sheet.parts[label].name, [byId("box", label).value, picked(label), isChecked]);
  showState();
}

function restore() {
  for (const label of labels) {
    const [typed, unit, isChecked] = kept.read(sheet.parts[label].name) || [];
    if (typed === undefined) continue;
    const isListed = sheet.parts[label].units.some(([symbol]) => symbol === unit);
    const text = isListed || !typed ? typed : `${typed} ${unit}`.trim();
    if (byId("box", label).value !== text) byId("box", label).value = text;
    if (isListed && byId("unit", label)) byId("unit", label).value = unit;
    isChecked ? checked.add(label) : checked.delete(label);
  }
  lastSaved = kept.read("saved") ?? lastSaved;
  labels.forEach(showPart);
  showState();
}

// A unit that is picked must win over one that was typed, so the typed one leaves the box.
function dropTypedUnit(label) {
  const { number } = answerTo(label);
  const box = byId("box", label);
  if (number && !plainNumber(box.value, sheet.decimal)) box.value = number.text;
}

function save() {
  const blank = labels.filter((label) => !answerTo(label).text);
  if (blank.length === labels.length) return setText(byId("saved"), "Nothing was saved, as every box is empty.");
  const unchecked = labels.filter((label) => outcomeOf(label).verdict === "unchecked");
  lastSaved = answerFile();
  const file = new Blob([lastSaved], { type: "text/plain;charset=utf-8" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: sheet.fileName }).click();
  kept.write("saved", lastSaved);
  showState();
  const notes = [`Look for ${sheet.fileName} in your downloads, and hand it in. Saving does not hand it in.`];
  if (blank.length) notes.push(`Left blank: ${blank.join(", ")}.`);
  if (unchecked.length) notes.push(`Not a plain number, so left for the marker to read: ${unchecked.join(", ")}.`);
  setText(byId("saved"), notes.join(" "));
}

for (const label of labels) {
  byId("box", label).addEventListener("input", () => changed(label, false));
  byId("unit", label)?.addEventListener("change", () => {
    dropTypedUnit(label);
    changed(label, false);
  });
  byId("form", label).addEventListener("submit", (event) => {
    event.preventDefault();
    changed(label, Boolean(byId("check", label)));
  });
}
byId("save").addEventListener("click", save);
addEventListener("storage", restore);
addEventListener("pageshow", restore);
for (const element of document.querySelectorAll(".controls")) element.hidden = false;
kept.write("opened", true);
restore();
