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

/** @param {Link} link */
const statusOf = ({ status = "no location" }) => STATUSES[status] ?? { word: status, tone: "neutral" };

/** What its system's dictionary makes of a code. @type {Record<string, {word: string, tone: string}>} */
const CODE_STATUSES = {
  current: { word: "current code", tone: "good" },
  withdrawn: { word: "withdrawn code", tone: "warning" },
  unknown: { word: "unknown code", tone: "warning" },
  spelling: { word: "misspelt code", tone: "warning" },
  "wrong-title": { word: "wrong title", tone: "warning" },
};

/** Those of its link and its code. @param {Row} row */
function statusesOf(row) {
  const [link, code] = [linkOf(row), CODE_STATUSES[row.code_status ?? ""]];
  return [...(link.status ? [statusOf(link)] : []), ...(code ? [code] : [])];
}

/** @param {{tone: string}} status */
const rankOf = ({ tone }) => ["error", "warning", "good", "neutral"].indexOf(tone);

/** @param {Row} row */
const worstOf = (row) => statusesOf(row).sort((one, other) => rankOf(one) - rankOf(other))[0] ?? statusOf({});

/** The link that its objects depend on: its own, or else that of its document. @param {Row} row @returns {Link} */
const linkOf = (row) => row.inherited ?? row;

/** The occurrences of the types that it is attached to. @param {Entry<Row>} entry */
const throughTypes = ({ item, model }) => (item.objects ?? []).flatMap(({ id }) => model?.occurrences[id] ?? []);

/** @param {Entry<Row>} entry @returns {(Named & { isInherited?: true })[]} */
function attachedTo(entry) {
  const { objects = [], resources = [], used_by = [] } = entry.item;
  const own = new Set(objects.map(({ id }) => id));
  const inherited = throughTypes(entry).filter(({ id }) => !own.has(id));
  return [...objects, ...inherited.map((it) => ({ ...it, isInherited: /** @type {const} */ (true) })), ...resources, ...used_by];
}

/** @param {Row} row */
const titleOf = (row) => [row.identification, row.name || row.source?.name].filter(Boolean).join(" ") || `#${row.id}`;

/** @param {Named} named */
const mention = ({ entity, id, name, global_id }) => [entity, `#${id}`, name, global_id && `(${global_id})`].filter(Boolean).join(" ");

/** A report that is not saved lies beside no file. @param {string} href */
const leadsSomewhere = (href) => !IS_UNSAVED || /^https?:/i.test(href);

/** @param {Link} link */
const locationOf = ({ href, location }) => (href && leadsSomewhere(href) ? element("a", { href, target: "_blank", rel: "noopener noreferrer" }, location) : location);

/** What a search looks at in the occurrences of a type, which all its references share. @type {WeakMap<Named[], SearchText>} */
const occurrenceTexts = new WeakMap();

/** @param {Entry<Row>} entry */
function rowTexts({ item, model }) {
  const shared = (item.objects ?? []).flatMap(({ id }) => {
    const occurrences = model?.occurrences[id];
    if (occurrences && !occurrenceTexts.has(occurrences)) occurrenceTexts.set(occurrences, { exact: searchable(occurrences) });
    return (occurrences && occurrenceTexts.get(occurrences)) ?? [];
  });
  return [{ exact: searchable(item) }, ...shared];
}

/** @param {Entry<Row>} entry @param {boolean} namesModel @param {boolean} isPrinting */
function registerRow(entry, namesModel, isPrinting) {
  const { item: row, path } = entry;
  const link = linkOf(row);

  const opener = toggle((isOpen) => (isOpen ? made.after(factsRow(entry)) : made.nextSibling?.remove()),
    row.identification && element("b", {}, row.identification, " "),
    row.name || (row.identification ? "" : titleOf(row)));
  const location = row.inherited ? element("span", {}, element("span", { class: "faint" }, "in "), locationOf(link)) : locationOf(link);
  const attached = growingList(attachedTo(entry), isPrinting ? 20 : 3, ({ name, entity, id, isInherited }) =>
    element("li", {}, name || `#${id}`, " ", element("span", { class: "faint" }, entity, isInherited && ", through its type")));
  /** @type {HTMLTableRowElement} */
  const made = element("tr", {},
    element("td", {}, opener, element("small", {}, [row.kind, namesModel && path].filter(Boolean).join(" \u00b7 "))),
    element("td", {}, location, ...(link.problems ?? []).map((problem) => element("small", {}, problem))),
    element("td", {}, ...statusesOf(row).flatMap(({ tone, word }) => [badge(tone, word), " "])),
    element("td", {}, attached.children.length > 0 && attached));
  return made;
}

/** All else that is known of a reference. @param {Entry<Row>} entry */
function factsRow(entry) {
  const { item: row, path } = entry;
  const facts = {
    instance: `${row.entity} #${row.id} in ${path}, line ${row.line}`,
    description: row.description,
    source: row.source && [row.source],
    ...row.document,
    ...row.library,
    ...row.classification,
    path: row.classification?.path?.join(" \u203a "),
    objects: row.objects,
    through_types: throughTypes(entry),
    resources: row.resources,
    used_by: row.used_by,
  };
  const list = element("dl");
  for (const [key, value] of Object.entries(facts)) {
    if (!value?.length) continue;
    const shown = typeof value === "string" ? value : growingList(value, 20, (named) => element("li", {}, mention(named)));
    list.append(element("dt", {}, key[0].toUpperCase() + key.slice(1).replace("_", " ")), element("dd", {}, shown));
  }
  return element("tr", { class: "facts" }, element("td", { colspan: "4" }, list));
}
