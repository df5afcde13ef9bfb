// Tables that are typed into, and pickers that search. Listeners sit on the document, so added rows work too.
"use strict";

const Tables = {
  cells: (row) => [...row.querySelectorAll("input[type=text], select")],

  addRow(editor) {
    const body = editor.querySelector("tbody");
    body.append(editor.querySelector("template").content.cloneNode(true));
    return body.lastElementChild;
  },

  below: (row) => row.nextElementSibling || Tables.addRow(row.closest("[data-table]")),

  changed: (editor) => editor.dispatchEvent(new Event("input", { bubbles: true })),

  put(cell, text) {
    const matches = (option) => [option.value, option.text].some((name) => name.toLowerCase() === text.toLowerCase());
    if (cell.options && ![...cell.options].some(matches)) cell.add(new Option(text, text));
    cell.value = cell.options ? [...cell.options].find(matches).value : text;
  },

  // A hidden column that stands between shown ones takes nothing that is pasted.
  pasteTargets(row) {
    const cells = Tables.cells(row);
    const lastUsual = cells.findLastIndex((one) => !one.closest("[data-rare]"));
    return cells.filter((one, index) => index > lastUsual || one.closest("td").matches(":not([data-rare]), .t-used, .t-all td"));
  },

  // Fills down and to the right of the cell. What would fall off the table's edge is refused, not dropped.
  paste(cell, text) {
    let row = cell.closest("tr");
    const first = Tables.pasteTargets(row).indexOf(cell);
    const lines = text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map((line) => line.trimEnd().split("\t"));
    const gathering = Tables.pasteTargets(row).findIndex((one) => one.closest("[data-gathers]")) - first;
    if (gathering >= 0) lines.filter((line) => line.length > gathering).forEach((line) => line.push(line.splice(gathering).filter(Boolean).join("; ")));
    const room = Tables.pasteTargets(row).length - first;
    if (lines.some((line) => line.length > room)) {
      cell.setCustomValidity(`What you pasted is wider than the ${room} column(s) from here on.`);
      cell.reportValidity();
      return;
    }
    lines.forEach((line, index) => {
      if (index) row = Tables.below(row);
      line.forEach((value, offset) => Tables.put(Tables.pasteTargets(row)[first + offset], value.trim()));
    });
    Tables.showUsedColumns(cell.closest("[data-table]"));
    Tables.changed(cell.closest("[data-table]"));
  },

  // Nothing that counts may be out of sight, so a rare column shows as soon as any row uses it.
  showUsedColumns(editor) {
    const headings = [...editor.querySelectorAll("thead th[data-rare]")];
    const rows = [...editor.querySelectorAll("tbody tr"), editor.querySelector("template").content.firstElementChild];
    const rare = rows.map((row) => [...row.querySelectorAll("[data-rare]")]);
    headings.forEach((heading, index) => {
      const cells = rare.map((own) => own[index]);
      if (cells.some((cell) => cell.firstElementChild.value)) [heading, ...cells].forEach((cell) => cell.classList.add("t-used"));
    });
  },

  move(cell, key) {
    const row = cell.closest("tr");
    const next = { ArrowUp: () => row.previousElementSibling, ArrowDown: () => row.nextElementSibling, Enter: () => Tables.below(row) }[key]();
    const target = next && Tables.cells(next)[Tables.cells(row).indexOf(cell)];
    target?.focus();
    target?.select();
  },
};

document.addEventListener("click", ({ target }) => {
  const editor = target.closest("[data-table]");
  if (target.closest("[data-add-row]")) Tables.cells(Tables.addRow(editor))[0].focus();
  if (target.closest("[data-all-columns]")) target.textContent = editor.classList.toggle("t-all") ? "Fewer columns" : "More columns";
  if (target.closest("[data-remove-row]")) {
    target.closest("tr").remove();
    editor.querySelector("[data-add-row]").focus();
    Tables.changed(editor);
  }
});

document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!event.target.matches("[data-table] input") || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  Tables.paste(event.target, text);
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (target.matches("[data-table] input") && ["Enter", "ArrowUp", "ArrowDown"].includes(key)) {
    event.preventDefault();
    Tables.move(target, key);
  } else if (target.matches("[role=button][tabindex]") && ["Enter", " "].includes(key)) {
    event.preventDefault();
    target.click();
  }
});

// What is typed or scanned outside any field goes to the search, and never to the theme's one-key shortcuts.
window.addEventListener("keydown", (event) => {
  const search = document.querySelector(".t-search input");
  if (!search || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select, textarea")) return;
  // On a tablet the sidebar is closed and its search cannot take the focus, so the keys keep arriving here.
  const underWay = search.value && !search.checkVisibility();
  if (underWay && event.key === "Enter") search.form.submit();
  else if ((underWay ? /^.$/u : /^[\p{L}\p{N}]$/u).test(event.key)) search.value += event.key;
  else return;
  event.preventDefault();
  event.stopImmediatePropagation();
  search.focus();
}, true);

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll("[data-table]").forEach(Tables.showUsedColumns);
  // The theme's menus and toggles answer only to a mouse.
  for (const toggle of document.querySelectorAll(":is(h2, span, div, a:not([href]))[x-on\\:click]:not([x-show])")) {
    Object.assign(toggle, { tabIndex: 0, role: "button" });
  }
  const entered = document.querySelector("[data-forget-draft]");
  if (entered) {
    localStorage.removeItem(entered.dataset.forgetDraft);
    history.replaceState(null, "", location.pathname);
  }
});

async function suggest({ target }) {
  if (!target.dataset?.picker) return;
  const typed = target.value;
  const answer = await fetch(`${target.dataset.picker}?q=${encodeURIComponent(typed)}`).catch(() => null);
  if (!answer?.ok || answer.redirected) return;
  const { choices } = await answer.json();
  if (typed === target.value) target.list.replaceChildren(...choices.map((choice) => new Option(choice)));
}
document.addEventListener("input", suggest);
document.addEventListener("focusin", suggest);

// The theme copies a chosen file's name into a text box of its own widget, which these plain inputs lack.
document.addEventListener("DOMContentLoaded", () => {
  for (const input of document.querySelectorAll(".t-form input[type=file]")) input.hasChangeListener = true;
});
