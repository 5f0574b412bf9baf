// One reference in the register.

/** @type {Record<string, {word: string, tone: string}>} */
const STATUSES = {
  ok: { word: "ok", tone: "good" },
  missing: { word: "missing", tone: "error" },
  dead: { word: "dead", tone: "error" },
  malformed: { word: "malformed", tone: "error" },
  "wrong-case": { word: "wrong case", tone: "warning" },
  "not-portable": { word: "not portable", tone: "warning" },
  unverified: { word: "unverified", tone: "warning" },
  unchecked: { word: "not checked", tone: "neutral" },
  text: { word: "not a link", tone: "neutral" },
};

/** @param {Row} row */
const statusOf = ({ status = "no location" }) => STATUSES[status] ?? { word: status, tone: "neutral" };

/** @param {Row} row */
const attachedTo = (row) => [...(row.objects ?? []), ...(row.resources ?? []), ...(row.used_by ?? [])];

/** @param {Row} row */
const titleOf = (row) => [row.identification, row.name || row.source?.name].filter(Boolean).join(" ") || `#${row.id}`;

/** @param {Named} named */
const mention = ({ entity, id, name, global_id }) => [entity, `#${id}`, name, global_id && `(${global_id})`].filter(Boolean).join(" ");

/** @param {Row} row */
const locationOf = ({ href, location }) => (href ? element("a", { href, target: "_blank", rel: "noopener noreferrer" }, location) : location);

/** @param {Model} file @returns {Entry<Row>[]} */
function entriesOf({ about, rows }) {
  const documents = new Map(rows.filter((row) => row.kind === "document").map((row) => [row.id, row]));
  return rows.map((item) => ({ item, path: about.path, within: item.source && documents.get(item.source.id) }));
}

/** @param {Entry<Row>} entry @param {boolean} namesModel */
function registerRow(entry, namesModel) {
  const { item: row, path, within } = entry;
  const { word, tone } = statusOf(row);
  const opener = toggle((isOpen) => (isOpen ? made.after(factsRow(entry)) : made.nextSibling?.remove()),
    row.identification && element("b", {}, row.identification, " "),
    row.name || (row.identification ? "" : titleOf(row)));
  const location = locationOf(row) || (within?.location && element("small", {}, "in ", locationOf(within), ` (${statusOf(within).word})`));
  const attached = growingList(attachedTo(row), 3, ({ name, entity, id }) =>
    element("li", {}, name || `#${id}`, " ", element("span", { class: "faint" }, entity)));
  /** @type {HTMLTableRowElement} */
  const made = element("tr", {},
    element("td", {}, opener, element("small", {}, [row.kind, namesModel && path].filter(Boolean).join(" \u00b7 "))),
    element("td", {}, location, ...(row.problems ?? []).map((problem) => element("small", {}, problem))),
    element("td", {}, row.status && badge(tone, word)),
    element("td", {}, attached, row.via_type && element("small", {}, `through the type ${row.via_type.name || `#${row.via_type.id}`}`)));
  return made;
}

/** All else that is known of a reference. @param {Entry<Row>} entry */
function factsRow({ item: row, path }) {
  const facts = {
    instance: `${row.entity} #${row.id} in ${path}, line ${row.line}`,
    description: row.description,
    source: row.source && [row.source],
    ...row.document,
    ...row.library,
    ...row.classification,
    path: row.classification?.path?.join(" \u203a "),
    objects: row.objects,
    resources: row.resources,
    used_by: row.used_by,
  };
  const list = element("dl");
  for (const [key, value] of Object.entries(facts)) {
    if (!value) continue;
    const shown = typeof value === "string" ? value : growingList(value, 20, (named) => element("li", {}, mention(named)));
    list.append(element("dt", {}, key[0].toUpperCase() + key.slice(1).replace("_", " ")), element("dd", {}, shown));
  }
  return element("tr", { class: "facts" }, element("td", { colspan: "4" }, list));
}
