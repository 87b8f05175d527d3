import { Refusal, json, request } from "./api.js";
import { byId, download, h } from "./dom.js";
import { isJson, readJson } from "./files.js";
import { Form } from "./form.js";
import { showAssessment, showComparison, showMessage } from "./results.js";
import { language, switchLanguage, t } from "./words.js";

const DEFAULT_RULESET = "jjf602-2004";
let form = null;
let rulesets = [];
let lastView = check;
// Rises with every change and every request, so that a late answer never stands for newer data.
let turn = 0;

function sourceErrors(errors) {
  byId("source-errors").replaceChildren(...errors.map((error) => h("li", {}, error.message)));
}

async function attempt(work, showErrors) {
  const own = ++turn;
  try {
    const apply = await work();
    if (own !== turn) return;
    showErrors([]);
    await apply();
  } catch (error) {
    if (own !== turn) return;
    showMessage("faulty");
    showErrors(error instanceof Refusal ? error.errors : [{ pointer: "", message: String(error) }]);
  }
}

function send(route, use) {
  const work = async () => use(await request(route, JSON.stringify(form.submission)));
  return attempt(work, (errors) => form.showErrors(errors));
}

function judge(route, show) {
  return send(route, async (response) => show.bind(null, await response.json()));
}

function check() {
  lastView = check;
  return judge("v1/check", showAssessment);
}

function compare() {
  lastView = compare;
  return judge("v1/compare", showComparison);
}

function showNotes() {
  const notes = form?.submission.notes ?? [];
  byId("notes").hidden = !notes.length;
  byId("notes").querySelector("summary").textContent = `${t("notes")} (${notes.length})`;
  byId("notes").querySelector("ul").replaceChildren(...notes.map((note) => h("li", {}, String(note))));
}

// The old budget goes at once: it must not be checked in the belief that it is the new one.
function load(getSubmission, name) {
  form = null;
  byId("opened").hidden = !name;
  byId("file-name").textContent = name ?? "";
  if (name) byId("table").value = "";
  byId("evidence").hidden = true;
  showNotes();
  return attempt(async () => {
    const submission = await getSubmission();
    return () => {
      if (submission.measurands) submission.ruleset ??= DEFAULT_RULESET;
      form = new Form(submission, rulesets, () => {
        turn += 1;
        showMessage("stale");
      });
      form.render();
      byId("evidence").hidden = false;
      showNotes();
      return check();
    };
  }, sourceErrors);
}

async function fromBlob(blob) {
  if (!(await isJson(blob))) return (await json("v1/import", blob)).submission;
  // Only the service sees a key that is given twice, or can say where the syntax breaks.
  await request("v1/check", blob).catch((refusal) => {
    if (refusal.errors.some((error) => ["invalid_json", "duplicate_key"].includes(error.code))) throw refusal;
  });
  return readJson(blob);
}

async function translate() {
  document.documentElement.lang = language === "zh" ? "zh-CN" : "en";
  for (const element of document.querySelectorAll("[data-t]")) element.textContent = t(element.dataset.t);
  byId("language").textContent = t("other_language");
  showNotes();
  showMessage("waiting");
  try {
    const [listed, catalogue] = await Promise.all([json("v1/rulesets"), json("v1/catalogue")]);
    rulesets = listed.rulesets.filter((ruleset) => !ruleset.record);
    const chosen = byId("catalogue").value;
    byId("catalogue").replaceChildren(...catalogue.entries.map((entry) =>
      h("option", { value: entry.id, selected: entry.id === chosen }, `${entry.id} ${entry[`title_${language}`]}`)));
    byId("key-form").hidden = true;
    sourceErrors([]);
  } catch (error) {
    sourceErrors(error.errors ?? [error]);
  }
  if (form) {
    form.rulesets = rulesets;
    form.render();
    await lastView();
  }
}

function on(id, type, action) {
  byId(id).addEventListener(type, async (event) => {
    event.preventDefault();
    await action(event);
  });
}

function reveal() {
  if (!byId("evidence").querySelector("[aria-invalid], #other-errors li")) byId("verdict").scrollIntoView({ block: "nearest" });
}

on("language", "click", () => {
  switchLanguage();
  return translate();
});
on("key-form", "submit", translate);
on("source", "submit", () => load(() => fromBlob(new Blob([byId("table").value]))));
on("choose", "click", () => byId("file").click());
on("file", "change", ({ target }) => {
  const [file] = target.files;
  target.value = "";
  return file && load(() => fromBlob(file), file.name);
});
on("pick", "click", () => load(async () => {
  const entry = await json(`v1/catalogue/${encodeURIComponent(byId("catalogue").value)}`);
  return { ...entry.submission, notes: [entry.notice] };
}, byId("catalogue").value));
on("template", "click", () => request("v1/import/template").then(
  async (response) => download(await response.blob(), "budget-template.xlsx"),
  (refusal) => sourceErrors(refusal.errors)));
on("evidence", "submit", () => check().then(reveal));
on("compare", "click", () => compare().then(reveal));
on("report", "click", () => send("v1/report", async (response) => {
  const report = await response.blob();
  return () => {
    download(report, "report.html");
    return lastView();
  };
}));
on("save", "click", () => download(new Blob([JSON.stringify(form.submission, null, 2)], { type: "application/json" }), "submission.json"));

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    const [file] = event.dataTransfer.files;
    if (type === "drop") load(() => fromBlob(file), file.name);
  });
}

translate();
