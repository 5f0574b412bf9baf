// Puts the page together.

/** @type {Data} */
const { files, verdict, compared } = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** A model of a delivery may come again, with what showed when it was compared with the others. @type {Model[]} */
const models = [];
for (const { about, findings, rows, occurrences = {} } of files) {
  const model = (models[about.model ?? models.length] ??= { about, findings: [], rows, occurrences });
  for (const item of findings) model.findings.push({ item, path: about.path, cause: about.causes?.[item.cause] });
}

const sections = compared ? { Summary: comparisonSection(compared), Changes: changesSection(compared) } : {
  Summary: summarySection(models, verdict),
  ...(verdict && { "What to fix": findingsSection(models, verdict) }),
  ...(verdict?.specifications && { Requirements: specificationsSection(models, verdict.specifications, verdict.summary.hidden) }),
  ...(models.some(({ about }) => about.bsi) && { "Validation Service": serviceSection(models) }),
  Register: registerSection(models),
};

if (IS_UNSAVED) document.querySelector(".brand")?.remove();
for (const [name, section] of Object.entries(sections)) {
  document.getElementById("main")?.append(section);
  document.getElementById("sections")?.append(element("a", { href: `#${section.id}` }, name));
}
