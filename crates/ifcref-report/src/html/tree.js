// The classification tree. Models that use the same edition of a system share its branches.

/** Hangs each classification entry on its branch, and returns the root. @param {Entry<Row>[]} entries */
function plant(entries) {
  /** @type {Branch} */
  const root = { label: "", children: new Map(), count: 0 };
  for (const entry of entries) {
    if (!entry.item.classification) continue;
    const { system, edition, path = [] } = entry.item.classification;
    let branch = root;
    for (const label of [`${system || "No system"}${edition ? ` (${edition})` : ""}`, ...path]) {
      const child = branch.children.get(label) ?? { label, parent: branch, children: new Map(), count: 0 };
      branch.children.set(label, child);
      branch = child;
    }
    if (path.length && entry.item.name !== branch.label) branch.name ??= entry.item.name;
    entry.branch = branch;
  }
  if (root.children.size === 1) for (const system of root.children.values()) system.isOpen = true;
  return root;
}

/** A branch and all those above it. @param {Branch | undefined} branch */
function lineage(branch) {
  const above = [];
  for (; branch; branch = branch.parent) above.push(branch);
  return above;
}

/** @param {Branch} root @param {Branch | undefined} picked @param {(branch: Branch | undefined) => void} onPick */
function classificationTree(root, picked, onPick) {
  const top = element("div");
  const panel = element("aside", { class: "card tree", "aria-label": "Classification" }, element("h3", {}, "Classification"), top);
  for (const above of lineage(picked?.parent)) above.isOpen = true;
  /** @type {Branch[]} */
  let counted = [];
  const order = new Intl.Collator("en", { numeric: true });

  /** @param {Branch | undefined} branch */
  const pick = (branch) => {
    panel.querySelector('[aria-pressed="true"]')?.setAttribute("aria-pressed", "false");
    onPick((picked = branch));
  };
  /** @param {Branch} branch */
  const shownChildren = (branch) => [...branch.children.values()].filter((child) => child.count);
  /** @param {Branch} branch */
  const level = (branch) => growingList(shownChildren(branch).sort((a, b) => order.compare(a.label, b.label)), 100, item);
  /** @param {Branch} branch @returns {HTMLLIElement} */
  const item = (branch) => {
    const label = button("pick", () => {
      pick(picked === branch ? undefined : branch);
      label.setAttribute("aria-pressed", String(picked === branch));
    }, element("span", {}, branch.label, branch.name && ` ${branch.name}`), element("small", { class: "number" }, number(branch.count)));
    label.setAttribute("aria-pressed", String(picked === branch));
    const made = element("li", {}, element("div", { class: "branch" }, label));
    if (shownChildren(branch).length) {
      const opener = toggle((isOpen) => {
        branch.isOpen = isOpen;
        if (isOpen) made.append(level(branch));
        else made.lastChild?.remove();
      });
      opener.setAttribute("aria-label", printable(`Branches of ${branch.label}`));
      label.before(opener);
      if (branch.isOpen) opener.click();
    }
    return made;
  };
  /** Shows only the branches that hold one of these. @param {Entry<Row>[]} entries */
  const narrow = (entries) => {
    for (const branch of counted) branch.count = 0;
    counted = [];
    for (const entry of entries) for (const branch of lineage(entry.branch)) if (!branch.count++) counted.push(branch);
    top.replaceChildren(root.count ? level(root) : element("p", { class: "faint" }, "No class matches."));
  };
  return { panel, narrow, pick };
}
