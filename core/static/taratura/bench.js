// The bench page: keeps what is typed across a reload, and shows the server's limits and verdicts beside it.
// No number is judged here, so what shows while typing is what the decision will say.
"use strict";

const form = document.getElementById("bench");
const points = form.querySelector("[data-table=points]");
const notes = document.getElementById("bench-notes");
const { draftKey, draftOf } = form.dataset;
const PAUSE = 250;
let timer, latest, sent;

const controls = () => [...form.elements].filter((one) => one.name && one.tagName !== "BUTTON" && one.name !== "csrfmiddlewaretoken");

function remember() {
  const typed = [...new FormData(form)].filter(([name]) => name !== "csrfmiddlewaretoken");
  localStorage.setItem(draftKey, JSON.stringify({ draftOf, typed }));
}

function restore() {
  const kept = JSON.parse(localStorage.getItem(draftKey));
  if (kept?.draftOf !== draftOf || "posted" in form.dataset) return;
  const typed = new URLSearchParams(kept.typed);
  for (const editor of form.querySelectorAll("[data-table]")) {
    editor.querySelector("tbody").replaceChildren();
    typed.getAll(`${editor.dataset.table}-_rest`).forEach(() => Tables.addRow(editor));
  }
  const queues = {};
  for (const control of controls()) {
    const values = (queues[control.name] ??= typed.getAll(control.name));
    if (control.type === "checkbox") control.checked = values.includes(control.value);
    else control.value = values.shift() ?? "";
  }
  Tables.showUsedColumns(points);
  document.getElementById("bench-restored").hidden = false;
}

function resultCell(row) {
  if (!row.querySelector(".t-live")) {
    const cell = Object.assign(document.createElement("td"), { className: "t-live" });
    row.querySelector("[data-rare]").before(cell);
  }
  return row.querySelector(".t-live");
}

async function preview() {
  const asked = (latest = Symbol());
  const all = [...points.querySelectorAll("tbody tr")];
  const used = all.filter((row) => Tables.cells(row).some((cell) => cell.value.trim()));
  const response = await fetch(form.dataset.preview, { method: "POST", body: new FormData(form) }).catch(() => null);
  const answer = response?.ok && !response.redirected ? await response.json() : null;
  if (asked !== latest) return;
  all.forEach((row) => (resultCell(row).innerHTML = answer?.rows[used.indexOf(row)] ?? ""));
  if (answer) notes.innerHTML = answer.notes;
  else notes.textContent = "The server does not answer, so limits cannot be shown. What you type is still kept.";
}

form.addEventListener("input", ({ target }) => {
  latest = null;
  points.querySelectorAll("tbody tr").forEach(resultCell);
  // A verdict must not stand beside a reading that has changed.
  target.closest("[data-table=points] tbody tr")?.querySelector(".t-badge")?.remove();
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE);
  remember();
});

// A submitted check is for good, so neither a scanner's Enter nor a double click may send one.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.tagName === "INPUT") event.preventDefault();
});
form.addEventListener("submit", (event) => {
  if (sent) event.preventDefault();
  sent = true;
});
window.addEventListener("pageshow", () => (sent = false));

document.getElementById("bench-afresh").addEventListener("click", () => {
  localStorage.removeItem(draftKey);
  location.reload();
});

const heading = Object.assign(document.createElement("th"), { textContent: "Limits and result", scope: "col" });
points.querySelector("th[data-rare]").before(heading);
restore();
points.querySelectorAll("tbody tr").forEach(resultCell);
preview();
