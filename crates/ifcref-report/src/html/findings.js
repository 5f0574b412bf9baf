// Findings, grouped by cause, with the largest first.

/** With no more findings than this, every cause starts out open. */
const FEW_FINDINGS = 12;

/** @typedef {{ cause: Cause, entries: Entry<Finding>[] }} Group */

/** @param {Model[]} models @param {Verdict} verdict */
function findingsSection(models, { rules = [], summary }) {
  const section = element("section", { id: "findings" }, element("h2", {}, "What to fix"));
  const entries = models.flatMap((model) => model.findings);
  if (!entries.length) {
    section.append(element("p", { class: "card empty" }, summary.hidden ? "No new findings." : "No findings."));
    return section;
  }
  const [status, list] = [element("p", { class: "faint", role: "status" }), element("div", { class: "causes" })];
  const missing = summary.errors + summary.warnings - entries.length;
  let [kept, isFiltered] = [entries, false];
  /** @param {boolean} isPrinting */
  const draw = (isPrinting) => {
    const groups = byCause(kept, isFiltered);
    const first = isPrinting ? printedOfEach(groups.map((group) => group.entries.length)) : 10;
    const isOpen = isPrinting || kept.length <= FEW_FINDINGS || groups.length === 1;
    const shown = groups.slice(0, PRINTED).reduce((sum, group) => sum + Math.min(group.entries.length, first), 0);
    status.textContent = [
      `${count(kept.length, "finding")} with ${count(groups.length, "cause")}.`,
      missing > 0 && `${number(missing)} more did not fit in this page, and no search finds them.`,
      isPrinting && shown < kept.length && `Only ${number(shown)} are printed; filter the list to print others.`,
    ].filter(Boolean).join(" ");
    list.replaceChildren(growingList(groups, isPrinting ? PRINTED : 20, (group) => {
      const { cause, entries } = group;
      const details = [cause.code, cause.elements && count(cause.elements, "element"), models.length > 1 && entries[0].path];
      const card = element("details", { class: `card rule cause ${cause.severity}` }, element("summary", {},
        element("b", { class: "number" }, number(sizeOf(group, isFiltered))),
        element("span", { class: "title" }, cause.title),
        element("span", { class: "explanation" }, badge(cause.severity, cause.severity), " ", badge("neutral", `fix in the ${cause.fix_in}`),
          " ", details.filter(Boolean).join(" \u00b7 "))));
      const rule = rules[cause.rule];
      return element("li", {}, fillOnOpening(card, isOpen, () => [
        cause.specification === undefined && !cause.title.includes(rule) && element("p", { class: "required faint" }, `About ${cause.code}: ${rule}`),
        allowedValues(cause),
        growingList(entries, first, findingItem),
        !isFiltered && notInPage(cause.findings - entries.length),
      ]));
    }));
  };
  /** @type {Choice<Finding>[]} */
  const choices = [
    { label: "Severity", of: (entry) => causeOf(entry).severity },
    { label: "Fix in", of: (entry) => causeOf(entry).fix_in },
    { label: "Model", of: ({ path }) => path },
    { label: "Storey", of: ({ item }) => item.element?.storey || "no storey" },
  ];
  /** @param {Entry<Finding>} entry */
  const textsOf = (entry) => [{ exact: searchable([causeOf(entry).code, entry.item]) }];
  const controls = filters("findings", entries, "Element, GlobalId, code or text", textsOf, choices, (...found) => {
    [kept, isFiltered] = found;
    draw(false);
  });
  redrawToPrint(draw);
  section.append(...controls, status, list);
  return section;
}

/** @param {Entry<Finding>} entry */
const causeOf = (entry) => /** @type {Cause} */ (entry.cause);

/** @param {Group} group @param {boolean} isFiltered */
const sizeOf = ({ cause, entries }, isFiltered) => (isFiltered ? entries.length : cause.findings);

/** Largest first, and errors before warnings. @param {Entry<Finding>[]} entries @param {boolean} isFiltered */
function byCause(entries, isFiltered) {
  /** @type {Map<Cause, Group>} */
  const groups = new Map();
  for (const entry of entries) {
    const cause = causeOf(entry);
    const group = groups.get(cause) ?? { cause, entries: [] };
    groups.set(cause, group);
    group.entries.push(entry);
  }
  return [...groups.values()].sort((a, b) => sizeOf(b, isFiltered) - sizeOf(a, isFiltered) || a.cause.severity.localeCompare(b.cause.severity));
}
