// Keys, dropped files and progress. Every page works without this.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
let isLeaving = false;

// By the key's place, as Alt changes its letter on a Mac.
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.repeat) return event.preventDefault(); // it would decide the next question too
  if (!event.altKey || event.ctrlKey || event.metaKey) return;
  const target = all("[data-key]").find((each) => event.code.replace(/^(Key|Digit)/, "") === each.dataset.key);
  if (!target) return;
  event.preventDefault();
  if (event.repeat) return;
  if (!target.matches("input")) return target.click();
  target.closest("details").open = true;
  target.focus();
});

// Enter goes from part to part, and after the last says that the file has no more.
const readings = all(".readings input");
readings.forEach((input, at) => {
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.repeat) return;
    event.preventDefault();
    if (readings[at + 1]) readings[at + 1].focus();
    else input.form.querySelector("button.main")[readings.some((each) => each.value.trim()) ? "click" : "focus"]();
  });
});

for (const button of all(".tick-all")) {
  button.addEventListener("click", () => all("input", button.parentNode).forEach((box) => (box.checked = true)));
}

for (const button of all(".turn")) {
  button.addEventListener("click", () => {
    const image = button.closest(".leaf").querySelector("img");
    const address = new URL(image.src);
    address.searchParams.set("turns", Number(address.searchParams.get("turns")) + 1);
    image.src = button.previousElementSibling.href = address;
  });
}

for (const form of all(".drop")) {
  const input = form.querySelector("input");
  const send = () => {
    form.querySelector("button").textContent = "Sending…";
    form.requestSubmit();
  };
  input.addEventListener("change", () => input.files.length && send());
  form.addEventListener("dragleave", () => form.classList.remove("over"));
  addEventListener("dragover", (event) => {
    event.preventDefault(); // or a file that misses the frame would be opened in place of the page
    form.classList.add("over");
  });
  addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    if (!event.dataTransfer.files.length || event.target.matches?.("input[name=template]")) return;
    const hasAFolder = [...event.dataTransfer.items].some((item) => item.webkitGetAsEntry?.()?.isDirectory);
    if (hasAFolder) return alert("A folder cannot be dropped. Zip it, or drop the files that are in it.");
    input.files = event.dataTransfer.files;
    send();
  });
}

for (const form of all("[data-unsaved]")) {
  let isChanged = false;
  form.addEventListener("input", () => (isChanged = true));
  form.addEventListener("submit", () => (isLeaving = true));
  addEventListener("beforeunload", (event) => isChanged && !isLeaving && event.preventDefault());
}

const zone = document.querySelector("input[name=timezone]");
zone?.form.elements.due.addEventListener("input", () => (zone.value ||= Intl.DateTimeFormat().resolvedOptions().timeZone));

// The last of the doubtful places is the likeliest to hold the final answer.
addEventListener("load", () => {
  const [pane, place] = [document.querySelector(".files"), all(".files mark").at(-1)];
  if (place) pane.scrollTop += place.getBoundingClientRect().top - pane.getBoundingClientRect().top - pane.clientHeight * 0.6;
});

async function follow(bar) {
  try {
    const { doing, done, total, has_ended } = await (await fetch("?state")).json();
    if (has_ended) return location.replace(location.href);
    document.getElementById("doing").textContent = doing;
    if (total) Object.assign(bar, { max: total, value: done });
    if (total) document.getElementById("so-far").textContent = `${done} of ${total}. This goes on if you leave the page.`;
  } catch {
    document.getElementById("so-far").textContent = "The page has lost grader. Is `grader open` still running?";
  }
  setTimeout(follow, 300, bar);
}
all("progress").forEach(follow);
