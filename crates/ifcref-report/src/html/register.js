// The register: filters, the tree, and a page of rows at a time.

const ROWS_ON_A_PAGE = 50;

/** What each column sorts by. @type {Record<string, (entry: Entry<Row>) => string>} */
const COLUMNS = {
  Reference: ({ item }) => titleOf(item),
  Location: ({ item }) => linkOf(item).location ?? "",
  Status: ({ item }) => `${rankOf(worstOf(item))} ${worstOf(item).word}`,
  "Attached to": (entry) => String(attachedTo(entry).length),
};

/** @type {Choice<Row>[]} */
const ROW_CHOICES = [
  { label: "Kind", of: ({ item }) => item.kind },
  {
    label: "Status",
    of: ({ item }) => worstOf(item).word,
    groups: { "to attend to": ({ item }) => ["error", "warning"].includes(worstOf(item).tone) },
  },
  { label: "Use", of: ({ item }) => (item.objects || item.resources || item.used_by ? "attached" : "not attached") },
  { label: "Model", of: ({ path }) => path },
];

/** @param {Model[]} models */
function registerSection(models) {
  const section = element("section", { id: "register" }, element("h2", {}, "Register"));
  /** @type {Entry<Row>[]} */
  const entries = models.flatMap((model) => model.rows.map((item) => ({ item, path: model.about.path, model })));
  if (!entries.length) {
    section.append(element("p", { class: "card empty" }, "No external references."));
    return section;
  }
  let [kept, listed, start] = [entries, entries, 0];
  /** @type {Branch | undefined} */
  let branch;
  /** @type {((rows: Entry<Row>[]) => Entry<Row>[]) | undefined} */
  let sort;

  const [body, status] = [element("tbody"), element("p", { class: "faint", role: "status" })];
  /** @param {boolean} isPrinting */
  const draw = (isPrinting) => {
    const [from, length] = isPrinting ? [0, PRINTED] : [start, ROWS_ON_A_PAGE];
    const page = listed.slice(from, from + length);
    const range = page.length < listed.length ? `${number(from + 1)}\u2013${number(from + page.length)} of ` : "";
    status.textContent = printable(`${range}${count(listed.length, "reference")}${branch ? ` under ${branch.label}` : ""}`);
    body.replaceChildren(...page.map((entry) => labelled(registerRow(entry, models.length > 1, isPrinting), headings)));
    if (!page.length) body.append(element("tr", {}, element("td", { colspan: "4", class: "empty" }, "Nothing matches.")));
    previous.disabled = start === 0;
    next.disabled = start + ROWS_ON_A_PAGE >= listed.length;
    pager.hidden = listed.length <= ROWS_ON_A_PAGE;
    unpick.hidden = !branch;
  };
  const relist = () => {
    listed = kept.filter((entry) => !branch || lineage(entry.branch).includes(branch));
    [listed, start] = [sort?.(listed) ?? listed, 0];
    draw(false);
  };
  /** @param {number} pages */
  const turn = (pages) => () => {
    start += pages * ROWS_ON_A_PAGE;
    draw(false);
    status.scrollIntoView({ block: "nearest" });
  };
  const [previous, next] = [button("button", turn(-1), "Previous"), button("button", turn(1), "Next")];
  const pager = element("div", { class: "pager" }, element("p"), previous, next);
  const root = plant(entries);
  /** @type {string[]} */
  const labels = JSON.parse(chosen["register branch"] ?? "[]");
  if (labels.length) branch = labels.reduce((above, label) => above?.children.get(label), /** @type {Branch | undefined} */ (root));
  const tree = classificationTree(root, branch, (picked) => {
    branch = picked;
    remember("register branch", JSON.stringify(lineage(picked).reverse().slice(1).map(({ label }) => label)));
    relist();
  });
  const unpick = button("button", () => tree.pick(undefined), "Leave this branch");
  const headings = sortingHeadings((order) => {
    sort = order;
    relist();
  });
  const controls = filters("register", entries, "Name, code, location, object or GlobalId", rowTexts, ROW_CHOICES, (found) => {
    kept = found;
    tree.narrow(found);
    relist();
  });
  redrawToPrint(draw);
  const rows = element("div", {}, element("div", { class: "pager" }, status, unpick), table("References", headings, body), pager);
  section.append(...controls, element("div", { class: "register" }, root.children.size > 0 && tree.panel, rows));
  return section;
}

/** @param {(sort: (rows: Entry<Row>[]) => Entry<Row>[]) => void} onSort */
function sortingHeadings(onSort) {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const headings = Object.entries(COLUMNS).map(([name, keyOf]) => {
    const heading = element("th", {}, button("sort", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      onSort((rows) => {
        const keyed = rows.map((entry) => ({ entry, key: keyOf(entry) }));
        return keyed.sort((a, b) => sign * compare(a.key, b.key)).map(({ entry }) => entry);
      });
    }, name));
    return heading;
  });
  return headings;
}
