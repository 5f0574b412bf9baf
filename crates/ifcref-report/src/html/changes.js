// What changed between two versions: a summary, and a list with filters.

/** @type {Record<string, string>} */
const CHANGE_TONES = { added: "good", removed: "error", changed: "warning" };

/** @param {Compared} file */
const versionsOf = (file) => [...new Set([file.old, file.new])].filter(Boolean).join(" \u2192 ");

/** @param {Compared[]} files */
function comparisonSection(files) {
  const changes = files.flatMap((file) => file.changes ?? []);
  const subject = files.length === 1 ? versionsOf(files[0]) : count(files.length, "model");
  document.title = printable(`${subject} \u00b7 Changes`);
  const tiles = Object.entries(CHANGE_TONES).map(([kind, tone]) => {
    const total = changes.filter(({ change }) => change === kind).length;
    return element("li", { class: `card ${total ? tone : ""}` }, element("b", {}, number(total)), kind);
  });
  const headings = ["Model", "Changes"].map((name) => element("th", { scope: "col" }, name));
  const rows = files.map((file) => labelled(element("tr", {},
    element("td", {}, versionsOf(file)),
    element("td", {}, file.error ? badge("error", file.gist) : file.gist,
      ...[file.error, ...(file.notices ?? [])].map((text) => text && element("small", {}, text)))), headings));
  const needsTable = files.length > 1 || files.some((file) => file.error || file.notices);
  return element("section", { id: "summary" },
    element("p", { class: "faint" }, "Changes between two versions"),
    element("h1", {}, subject),
    element("ul", { class: "tiles" }, ...tiles),
    needsTable && table("Models", headings, element("tbody", {}, ...rows)));
}

/** @param {ChangeDetail} detail */
function detailItem(detail) {
  const values = detail.old === undefined && detail.new === undefined ? [] :
    [" ", element("span", { class: "faint" }, detail.old ?? "(none)"), " \u2192 ", element("b", {}, detail.new ?? "(none)")];
  return element("li", {}, detail.name, ...values);
}

/** @param {Compared[]} files */
function changesSection(files) {
  const section = element("section", { id: "changes" }, element("h2", {}, "Changes"));
  /** @type {Entry<Change>[]} */
  const entries = files.flatMap((file) => (file.changes ?? []).map((item) => ({ item, path: file.new ?? file.old ?? "" })));
  if (!entries.length) {
    section.append(element("p", { class: "card empty" }, files.some((file) => file.error) ? "None in what could be compared." : "No changes."));
    return section;
  }
  const headings = ["Object", "Storey", "Change", "Details"].map((name) => element("th", { scope: "col" }, name));
  const [body, status] = [element("tbody"), element("p", { class: "faint", role: "status" })];
  let [kept, shown] = [entries, ROWS_ON_A_PAGE];
  /** @param {boolean} isPrinting */
  const draw = (isPrinting) => {
    const listed = kept.slice(0, isPrinting ? PRINTED : shown);
    status.textContent = `${listed.length < kept.length ? `The first ${number(listed.length)} of ` : ""}${count(kept.length, "change")}`;
    more.hidden = listed.length === kept.length;
    body.replaceChildren(...listed.map(({ item, path }) => labelled(element("tr", {},
      element("td", {}, item.name || item.entity,
        element("small", {}, [item.name && item.entity, item.global_id, files.length > 1 && path].filter(Boolean).join(" \u00b7 "))),
      element("td", {}, item.storey),
      element("td", {}, badge(CHANGE_TONES[item.change], item.change), item.reaches > 0 && element("small", {}, `reaches ${count(item.reaches, "element")}`)),
      element("td", {}, item.details && growingList(item.details, isPrinting ? 50 : 5, detailItem))), headings)));
  };
  const more = button("more", () => {
    shown += 4 * ROWS_ON_A_PAGE;
    draw(false);
  }, "Show more");
  const aspects = [...new Set(entries.flatMap(({ item }) => (item.details ?? []).map(({ aspect }) => aspect)))].sort();
  /** @type {Choice<Change>[]} */
  const choices = [
    { label: "Change", of: ({ item }) => item.change },
    {
      label: "Aspect",
      of: () => "",
      groups: Object.fromEntries(aspects.map((name) => [name, ({ item }) => (item.details ?? []).some(({ aspect }) => aspect === name)])),
    },
    { label: "Storey", of: ({ item }) => item.storey || "no storey" },
    { label: "Entity", of: ({ item }) => item.entity },
    { label: "Model", of: ({ path }) => path },
  ];
  const controls = filters("changes", entries, "Element, GlobalId, property or value", ({ item }) => [{ exact: searchable(item) }], choices, (found) => {
    [kept, shown] = [found, ROWS_ON_A_PAGE];
    draw(false);
  });
  redrawToPrint(draw);
  section.append(...controls, status, table("Changes", headings, body), element("p", {}, more));
  return section;
}
