// Conveniences only: every value is read, and every result computed, by the server.
"use strict";

const form = document.getElementById("job");
const progress = document.querySelector("progress");

function reveal(path) {
  const target = document.getElementById(path);
  if (!target) return;
  for (let outer = target; outer; outer = outer.parentElement) {
    if (outer.tagName === "DETAILS") outer.open = true;
  }
  const control = target.querySelector("input, select, textarea") || target;
  control.focus({ preventScroll: true });
  (target.querySelector(".error") || control).scrollIntoView({ block: "center" });
}

// Sends the form, and comes back to the field that changed.
function show(input) {
  const size = [...(input.files || [])].reduce((sum, file) => sum + file.size, 0);
  if (size > 0.9 * form.dataset.largest) {
    input.value = "";
    alert(form.dataset.tooLarge);
    return;
  }
  const button = document.getElementById("show");
  button.value = `show ${input.dataset.shows}`;
  form.requestSubmit(button);
}

function save() {
  const body = new FormData(form);
  body.set(":action", "save");
  return fetch(form.getAttribute("action"), { method: "POST", body });
}

// What is typed is saved before the page is left.
function leave(event, go) {
  event.preventDefault();
  save().then(go, () => alert(form.dataset.stopped));
}

function watchForm() {
  reveal(form.dataset.at);
  // After a pause: an arrow key changes a list's choice at each press.
  let pending;
  const soon = (action, milliseconds) => {
    clearTimeout(pending);
    pending = setTimeout(action, milliseconds);
  };
  form.addEventListener("input", ({ target }) => {
    if (!("shows" in target.dataset)) soon(() => save().catch(() => {}), 2000);
  });
  form.addEventListener("change", ({ target }) => {
    if ("shows" in target.dataset) soon(() => show(target), target.files ? 0 : 500);
  });
  form.addEventListener("submit", () => clearTimeout(pending));
  for (const link of form.querySelectorAll("[role=alert] a")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      reveal(link.getAttribute("href").slice(1));
    });
  }
  for (const link of document.querySelectorAll("nav a")) {
    link.addEventListener("click", (event) => leave(event, () => location.assign(link.href)));
  }
  const language = document.getElementById("language");
  language.addEventListener("submit", (event) => leave(event, () => language.submit()));
}

function watchDrops() {
  const chooser = ({ target }) =>
    target.closest(".field")?.querySelector("[type=file]") ||
    form?.querySelector("[name=':job']") ||
    form?.querySelector("[type=file]");
  const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
  // A browser would otherwise leave the page, to show the file.
  document.addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    chooser(event)?.closest(".field")?.classList.add("target");
  });
  const unmark = () => document.querySelector(".target")?.classList.remove("target");
  document.addEventListener("dragleave", unmark);
  document.addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    unmark();
    const input = chooser(event);
    if (!input) return;
    if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      return alert(form.dataset.folder);
    }
    input.files = event.dataTransfer.files;
    show(input);
  });
}

async function watchProgress() {
  const line = document.getElementById("state");
  try {
    const state = await (await fetch(progress.dataset.state)).json();
    if (state.finished) return location.replace(location.href);
    line.textContent = state.text;
    if (state.percent === null) progress.removeAttribute("value");
    else progress.value = state.percent;
    setTimeout(watchProgress, 500);
  } catch {
    line.textContent = progress.dataset.stopped;
  }
}

function watchPlot(plot) {
  const shrink = () => plot.classList.remove("large");
  plot.addEventListener("click", () => plot.classList.toggle("large"));
  plot.addEventListener("blur", shrink);
  plot.addEventListener("keydown", ({ key }) => key === "Escape" && shrink());
}

watchDrops();
document.querySelectorAll(".plot").forEach(watchPlot);
if (form) watchForm();
if (progress) watchProgress();
