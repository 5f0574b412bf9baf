// Findings, grouped by rule.

/** With no more findings than this, every rule starts out open. */
const FEW_FINDINGS = 12;

/** @typedef {{ rule: Rule, severity: Severity, entries: Entry<Finding>[] }} Group */

/** @param {Model[]} files @param {Rule[]} rules */
function findingsSection(files, rules) {
  const section = element("section", { id: "findings" }, element("h2", {}, "Findings"));
  const entries = files.flatMap((file) => file.findings.map((item) => ({ item, path: file.about.path })));
  if (!entries.length) {
    section.append(element("p", { class: "card empty" }, "No findings."));
    return section;
  }
  const [status, list] = [element("p", { class: "faint", role: "status" }), element("div")];
  const total = rules.reduce((sum, rule) => sum + rule.error + rule.warning, 0);
  const leftOut = total > entries.length ? ` This page leaves out ${number(total - entries.length)} more; --all includes them.` : "";
  let [kept, isFiltered] = [entries, false];
  /** @param {boolean} isPrinting */
  const draw = (isPrinting) => {
    const groups = grouped(kept, rules);
    const first = isPrinting ? Math.max(10, Math.floor(PRINTED / groups.length)) : 10;
    const isOpen = isPrinting || kept.length <= FEW_FINDINGS || groups.length === 1;
    status.textContent = `${count(kept.length, "finding")} under ${count(groups.length, "rule")}.${leftOut}`;
    list.replaceChildren(...groups.map((group) => ruleCard(group, isFiltered ? group.entries.length : group.rule[group.severity], isOpen, first)));
  };
  /** @type {Choice<Finding>[]} */
  const choices = [
    { label: "Severity", of: ({ item }) => item.severity },
    { label: "Fix", of: ({ item }) => (item.fixable ? "with --fix" : "by hand") },
    { label: "Model", of: ({ path }) => path },
  ];
  /** @param {Finding} item */
  const content = (item) => [rules[item.rule].code, item.message, item.help, item.excerpts];
  const controls = filters(entries, "Rule, element, GlobalId or text", content, choices, (...found) => {
    [kept, isFiltered] = found;
    draw(false);
  });
  redrawToPrint(draw);
  section.append(...controls, status, list);
  return section;
}

/** Errors first, and the commonest first among them. @param {Entry<Finding>[]} entries @param {Rule[]} rules */
function grouped(entries, rules) {
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const entry of entries) {
    const { rule, severity } = entry.item;
    const group = groups.get(severity + rule) ?? { rule: rules[rule], severity, entries: [] };
    groups.set(severity + rule, group);
    group.entries.push(entry);
  }
  return [...groups.values()].sort((a, b) => a.severity.localeCompare(b.severity) || b.entries.length - a.entries.length);
}

/** @param {Group} group @param {number} total @param {boolean} isOpen @param {number} first */
function ruleCard({ rule, severity, entries }, total, isOpen, first) {
  const card = element("details", { class: `card rule ${severity}` }, element("summary", {},
    badge(severity, severity),
    element("code", {}, rule.code),
    element("b", { class: "number" }, number(total)),
    element("span", { class: "explanation" }, rule.text)));
  const fill = () => {
    if (card.open && card.children.length === 1) card.append(growingList(entries, first, findingItem));
  };
  card.addEventListener("toggle", fill);
  card.open = isOpen;
  fill();
  return card;
}

/** @param {Entry<Finding>} entry */
function findingItem({ item, path }) {
  return element("li", {},
    element("p", {}, item.message),
    element("small", {}, `${path}, line ${item.line}, column ${item.column}`),
    item.excerpts && element("div", { class: "source" }, ...item.excerpts.flatMap(sourceLine)),
    element("p", {}, element("b", {}, "What to do: "), item.help, " ", item.fixable && badge("good", "fixable with --fix")));
}

/** @param {Excerpt} excerpt */
function sourceLine({ line, parts }) {
  const text = parts.map((part) => (typeof part === "string" ? part : element("mark", { class: part.role }, part.text)));
  const labels = parts.map((part) => typeof part !== "string" && part.label && element("span", { class: part.role }, part.label));
  return [element("pre", { class: "number" }, String(line)), element("pre", {}, ...text), element("div", { class: "labels" }, ...labels)];
}
