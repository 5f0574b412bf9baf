// The top of the page: the verdict, the counts and the models.

/** @type {Record<string, string>} */
const VERDICT_TONES = { failed: "error", incomplete: "error", "not checked": "error", "passed with warnings": "warning", passed: "good" };

/** @param {string} word */
const toneOf = (word) => VERDICT_TONES[word] ?? "neutral";

/** @param {Model[]} models @param {Verdict | null} verdict */
function summarySection(models, verdict) {
  const rows = models.flatMap((model) => model.rows);
  /** @param {string} tone */
  const links = (tone) => rows.filter((row) => statusOf(row).tone === tone).length;
  /** @param {number} value @param {string} label @param {string} tone */
  const tile = (value, label, tone = "") => element("li", { class: `card ${value ? tone : ""}` }, element("b", {}, number(value)), label.replace("(s)", value === 1 ? "" : "s"));
  const tiles = [
    ...(verdict ? [tile(verdict.summary.errors, "error(s)", "error"), tile(verdict.summary.warnings, "warning(s)", "warning")] : []),
    tile(rows.length, "reference(s)"),
    tile(links("good"), "working link(s)", "good"),
    tile(links("error") + links("warning"), "link(s) to attend to", "warning"),
    tile(rows.filter((row) => row.status === "unchecked").length, "link(s) not checked"),
  ];
  const several = `${verdict?.is_delivery ? "A delivery of " : ""}${count(models.length, "model")}`;
  const subject = models.length === 1 ? (models[0].about.path.split(/[/\\]/).pop() ?? "") : several;
  const kind = verdict ? "Validation report" : "Register of references";
  document.title = printable(`${subject} \u00b7 ${kind}`);
  const date = verdict && element("time", { datetime: verdict.date }, `${verdict.date.slice(0, 10)} at ${verdict.date.slice(11, 16)} UTC`);
  return element("section", { id: "summary" },
    element("p", { class: "faint" }, kind, ...(date ? [", checked on ", date] : [])),
    element("h1", {}, subject),
    verdict ? verdictBanner(verdict) : undefined,
    element("ul", { class: "tiles" }, ...tiles),
    modelTable(models, verdict?.models));
}

/** @param {Verdict} verdict */
function verdictBanner({ word, gist, summary: { hidden } }) {
  const accepted = `A baseline hides ${count(hidden, "finding")} that ${hidden === 1 ? "was" : "were"} accepted earlier.`;
  return element("div", { class: `verdict ${toneOf(word)}` },
    element("p", {}, element("strong", {}, word[0].toUpperCase() + word.slice(1)), " ", gist),
    hidden > 0 && element("p", {}, accepted, " The model still has them, so a requirement or a part of the Validation Service can fail for them below."));
}

/** @param {Model[]} models @param {ModelVerdict[] | undefined} verdicts */
function modelTable(models, verdicts) {
  const counted = [...(verdicts ? ["Errors", "Warnings"] : []), "References"];
  const rows = models.map(({ about, rows }, place) => {
    const own = verdicts?.[place];
    const counts = [...(own ? [own.errors, own.warnings] : []), rows.length];
    return element("tr", {},
      element("td", {}, about.path,
        about.error && element("p", { class: "note error" }, about.error),
        ...(about.notices ?? []).map((notice) => element("small", {}, notice))),
      own && element("td", {}, badge(toneOf(own.word), own.word), own.hidden > 0 && element("small", {}, `${number(own.hidden)} hidden by the baseline`)),
      element("td", {}, about.schema?.slice(0, 40) ?? "\u2013"),
      ...counts.map((value) => element("td", { class: "number" }, about.error && !rows.length ? "\u2013" : number(value))));
  });
  const headings = ["Model", ...(verdicts ? ["Verdict"] : []), "Schema"].map((name) => element("th", {}, name));
  headings.push(...counted.map((name) => element("th", { class: "number" }, name)));
  return table("Models", headings, element("tbody", {}, ...rows.map((row) => labelled(row, headings))));
}

/** What buildingSMART's Validation Service would say of each model. @param {Model[]} models */
function serviceSection(models) {
  /** @type {[ServicePart, string][]} */
  const parts = [["syntax", "Syntax"], ["schema", "Schema"], ["normative_rules", "Normative rules"], ["industry_practices", "Industry practices"]];
  const tones = { passed: "good", warnings: "warning", failed: "error", incomplete: "neutral", unchecked: "neutral" };
  const [body, headings] = [element("tbody"), ["Model", ...parts.map(([, name]) => name)].map((name) => element("th", {}, name))];
  for (const { about: { path, bsi } } of models) {
    if (!bsi) continue;
    const cells = parts.map(([part]) => bsi[part]).map(({ status, findings }) =>
      element("td", {}, badge(tones[status], status), findings > 0 && element("small", {}, count(findings, "finding"))));
    body.append(labelled(element("tr", {}, element("td", {}, path), ...cells), headings));
  }
  return element("section", { id: "service" },
    element("h2", {}, "buildingSMART's Validation Service"),
    element("p", { class: "faint" }, "What ifcref expects the service to say. This is not buildingSMART's own verdict, and no certificate."),
    table("Expected verdicts", headings, body));
}
