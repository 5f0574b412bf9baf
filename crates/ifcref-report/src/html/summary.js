// The top of the page: the verdict, the counts and the models.

/** @param {Data} data */
function summarySection({ files, verdict }) {
  const rows = files.flatMap((file) => file.rows);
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
  const subject = files.length === 1 ? (files[0].about.path.split(/[/\\]/).pop() ?? "") : count(files.length, "model");
  const kind = verdict ? "Validation report" : "Register of references";
  document.title = printable(`${subject} \u00b7 ${kind}`);
  return element("section", { id: "summary" },
    element("p", { class: "faint" }, kind),
    element("h1", {}, subject),
    verdict ? verdictBanner(verdict) : undefined,
    element("ul", { class: "tiles" }, ...tiles),
    modelTable(files, Boolean(verdict)),
    ...serviceTable(files));
}

/** @param {Verdict} verdict */
function verdictBanner({ summary, sentences }) {
  const [tone, word] =
    summary.errors ? ["error", "Failed"]
    : summary.unreadable ? ["error", "Incomplete"]
    : summary.warnings ? ["warning", "Passed with warnings"]
    : summary.files ? ["good", "Passed"]
    : ["neutral", "Nothing checked"];
  return element("p", { class: `verdict ${tone}` }, element("strong", {}, word), " ", sentences.join(" "));
}

/** @param {Model[]} files @param {boolean} hasFindings */
function modelTable(files, hasFindings) {
  const body = element("tbody");
  for (const { about, rows } of files) {
    const counts = [...(hasFindings ? [about.errors, about.warnings] : []), about.error && !rows.length ? undefined : rows.length];
    body.append(element("tr", {},
      element("td", {}, about.path,
        about.error && element("p", { class: "note error" }, about.error),
        ...(about.notices ?? []).map((notice) => element("small", {}, notice))),
      element("td", {}, about.schema?.slice(0, 40) ?? "\u2013"),
      ...counts.map((value) => element("td", { class: "number" }, value === undefined ? "\u2013" : number(value)))));
  }
  const counted = [...(hasFindings ? ["Errors", "Warnings"] : []), "References"];
  const headings = [element("th", {}, "Model"), element("th", {}, "Schema"), ...counted.map((name) => element("th", { class: "number" }, name))];
  return table("Models", headings, body);
}

/** What buildingSMART's Validation Service would say of each model, if that was asked. @param {Model[]} files */
function serviceTable(files) {
  /** @type {[ServicePart, string][]} */
  const parts = [["syntax", "Syntax"], ["schema", "Schema"], ["normative_rules", "Normative rules"], ["industry_practices", "Industry practices"]];
  const tones = { passed: "good", warnings: "warning", failed: "error", incomplete: "neutral", unchecked: "neutral" };
  const body = element("tbody");
  for (const { about: { path, bsi } } of files) {
    if (!bsi) continue;
    const cells = parts.map(([part]) => bsi[part]).map(({ status, findings }) =>
      element("td", {}, badge(tones[status], status), findings > 0 && element("small", {}, count(findings, "finding"))));
    body.append(element("tr", {}, element("td", {}, path), ...cells));
  }
  if (!body.children.length) return [];
  const headings = ["Model", ...parts.map(([, name]) => name)].map((name) => element("th", {}, name));
  return [
    element("h2", {}, "buildingSMART's Validation Service"),
    element("p", { class: "faint" }, "What ifcref expects the service to say. This is not buildingSMART's own verdict, and no certificate."),
    table("Expected verdicts", headings, body),
  ];
}
