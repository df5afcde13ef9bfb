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

const rowsOf = (editor) => [...editor.querySelectorAll("tbody tr")];
const stackOf = (row) => row.querySelector("[name=points-members]");
const isUsed = (row) => Tables.cells(row).some((cell) => cell.value.trim());
const isRead = (row) => [...row.querySelectorAll("[name$=readings], [name^='points-quantities.']")].some((cell) => cell.value.trim());

function remember() {
  const typed = [...new FormData(form)].filter(([name]) => name !== "csrfmiddlewaretoken");
  const assumed = rowsOf(points).map((row) => "assumed" in stackOf(row).dataset);
  localStorage.setItem(draftKey, JSON.stringify({ draftOf, typed, assumed }));
}

function restore() {
  const kept = JSON.parse(localStorage.getItem(draftKey));
  if (kept?.draftOf !== draftOf) return;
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
  rowsOf(points).forEach((row, index) => stackOf(row).toggleAttribute("data-assumed", Boolean(kept.assumed?.[index])));
  for (const fold of form.querySelectorAll("details")) fold.open ||= controls().some((one) => one.value && fold.contains(one));
  Tables.showUsedColumns(points);
  document.getElementById("bench-restored").hidden = false;
}

function resultCell(row) {
  if (!row.querySelector(".t-live")) {
    const cell = Object.assign(document.createElement("td"), { className: "t-live" });
    [...row.querySelectorAll("td:not([data-rare], .t-row-end)")].at(-1).after(cell);
  }
  return row.querySelector(".t-live");
}

// The stack that the server would assume is put into its cell, so that what is seen is what is sent.
function offerStack(cell, stack) {
  cell.placeholder = stack ?? "";
  if (!stack || cell.value || cell === document.activeElement) return;
  cell.value = stack;
  cell.toggleAttribute("data-assumed", true);
}

// An assumed stack follows its point. It follows the standards too, until the point has been read on it.
function dropStaleStacks(target) {
  const own = target.closest("[data-table=points] tbody tr");
  if (target.name === "points-members") {
    target.removeAttribute("data-assumed");
    target.placeholder = "";
  }
  const moved = /^points-(function|nominal|unit|standard)$/.test(target.name);
  const others = target === points || /^(standards|other_standard|performed_at)$/.test(target.name);
  for (const row of rowsOf(points)) {
    const cell = stackOf(row);
    if ("assumed" in cell.dataset && ((moved && row === own) || (others && !isRead(row)))) cell.value = cell.placeholder = "";
  }
}

async function preview() {
  const asked = (latest = Symbol());
  const all = rowsOf(points);
  const used = all.filter(isUsed);
  const response = await fetch(form.dataset.preview, { method: "POST", body: new FormData(form) }).catch(() => null);
  const answer = response?.ok && !response.redirected ? await response.json() : null;
  if (asked !== latest) return;
  all.forEach((row) => (resultCell(row).innerHTML = answer?.rows[used.indexOf(row)] ?? ""));
  used.forEach((row, index) => offerStack(stackOf(row), answer?.stacks[index]));
  Tables.showUsedColumns(points);
  if (answer) notes.innerHTML = answer.notes;
  else notes.textContent = "The server does not answer, so limits cannot be shown. What you type is still kept.";
}

form.addEventListener("input", ({ target }) => {
  latest = null;
  rowsOf(points).forEach(resultCell);
  dropStaleStacks(target);
  // A verdict must not stand beside anything that has changed since it was given.
  const changed = target.closest("[data-table=points] tbody tr") ?? points;
  changed.querySelectorAll("[data-verdict]").forEach((verdict) => verdict.remove());
  notes.querySelector(".t-card")?.remove();
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE);
  remember();
});

points.addEventListener("focusout", ({ target }) => target.name === "points-members" && offerStack(target, target.placeholder));

// A criterion counts points by their rows, so its numbers follow when a row above is removed.
function renumberCriteria(removed) {
  const used = rowsOf(points).filter(isUsed);
  const kept = used.filter((row) => !removed.includes(row));
  const renumbered = (number) => (used[number - 1] ? kept.indexOf(used[number - 1]) + 1 || "removed" : number);
  for (const cell of form.querySelectorAll("[name=criteria-points]")) cell.value = cell.value.replace(/\d+/g, renumbered);
}
points.addEventListener("click", ({ target }) => target.closest("[data-remove-row]") && renumberCriteria([target.closest("tr")]));

const removeUnread = Object.assign(document.createElement("button"), { type: "button", className: "t-button t-small", textContent: "Remove the unread points" });
points.querySelector(".t-help").before(removeUnread);
removeUnread.addEventListener("click", () => {
  const unread = rowsOf(points).filter((row) => !isRead(row));
  renumberCriteria(unread);
  unread.forEach((row) => row.remove());
  Tables.changed(points);
});

// A submitted check is for good, so neither a scanner's Enter nor a double click may send one.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input, select")) event.preventDefault();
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
[...points.querySelectorAll("th:not([data-rare])")].at(-1).after(heading);
if ("posted" in form.dataset) {
  // After a refusal, a reload must bring back what was typed since, and not send the old values again.
  history.replaceState(null, "", location.href);
  remember();
} else restore();
points.querySelectorAll("tbody tr").forEach(resultCell);
preview();
