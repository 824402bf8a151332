// The page is made of plain forms and links. This adds dropping, progress, and a memory for typing.
"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const one = (id) => document.getElementById(id);
const progress = () => fetch(document.body.dataset.progress).then((answer) => answer.json());

// Progress. The old page stays up until the next has come, and so it is the one to show it.
let ticking;
function working(text) {
  one("working-text").textContent = `${text}…`;
  one("working").hidden = false;
  clearInterval(ticking);
  ticking = setInterval(async () => {
    const now = await progress().catch(() => ({}));
    if (now.text) one("working-text").textContent = `${now.text}…`;
  }, 700);
}
addEventListener("pageshow", (event) => event.persisted && location.reload());
if (document.querySelector("[data-waiting]")) setTimeout(() => location.reload(), 500);

// Says so if a file was changed behind the page, or if reportgen has stopped.
async function look() {
  const now = await progress().catch(() => null);
  one("stopped").hidden = Boolean(now);
  one("changed").hidden = !now?.changed || Boolean(ticking);
  if (!now) {
    ticking = clearInterval(ticking);
    one("working").hidden = true;
  }
  return now;
}
addEventListener("focus", () => one("stopped") && look());

// What is typed and not yet saved outlives a reload, a refusal and another form's answer.
const memory = JSON.parse(sessionStorage.typed ?? "{}");
const property = (field) => (field.type === "checkbox" ? "checked" : "value");
if (!document.querySelector(".notice.failed")) delete memory[sessionStorage.sent];
sessionStorage.sent = "";
sessionStorage.typed = JSON.stringify(memory);
for (const form of all("form[data-typed]")) {
  const fields = all("input[id], select[id]", form);
  const saved = new Map(fields.map((field) => [field, field[property(field)]]));
  const remember = () => {
    const changed = fields.filter((field) => field[property(field)] !== saved.get(field));
    memory[form.id] = Object.fromEntries(changed.map((own) => [own.id, own[property(own)]]));
    sessionStorage.typed = JSON.stringify(memory);
    form.classList.toggle("changed", changed.length > 0);
  };
  for (const field of fields.filter((own) => own.id in (memory[form.id] ?? {}))) {
    field[property(field)] = memory[form.id][field.id];
    for (let box = field; (box = box.parentElement.closest("details")); ) box.open = true;
  }
  form.addEventListener("input", remember);
  remember();
}

// It asks first whether reportgen is running: the browser's own error page would lose the typing.
addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.dataset.going) return;
  event.preventDefault();
  if (ticking) return; // a second click
  working(form.dataset.working);
  if (!(await look())) return;
  sessionStorage.sent = form.id;
  form.dataset.going = "yes";
  form.requestSubmit(event.submitter);
});

// Going to another step saves first, so that no figure ignores what stands typed.
for (const link of all("a[href]:not([download], [target], [href^='#'])")) {
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || !one("working")) return;
    const form = document.querySelector("form.changed:not([data-typed=apart])");
    if (!form || !link.dataset.step) return working("Opening");
    event.preventDefault();
    const then = { type: "hidden", name: "then", value: link.dataset.step };
    form.prepend(Object.assign(document.createElement("input"), then));
    form.requestSubmit();
  });
}

// Files can be dropped anywhere. Without this, the browser would leave the page to open them.
const zone = document.querySelector(".drop");
const chooser = one("choose");
function send() {
  const size = [...chooser.files].reduce((sum, file) => sum + file.size, 0);
  const refusal = zone.querySelector(".too-large");
  refusal.textContent = size > zone.dataset.most ? refusal.dataset.text : "";
  if (chooser.files.length && !refusal.textContent) zone.requestSubmit();
}
chooser?.addEventListener("change", send);
for (const kind of ["dragover", "dragleave", "drop"]) {
  addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = zone ? "copy" : "none";
    zone?.classList.toggle("over", kind === "dragover");
    if (kind === "drop" && zone) {
      chooser.files = event.dataTransfer.files;
      send();
    }
  });
}

addEventListener("load", () => document.querySelector(".notice")?.focus());
