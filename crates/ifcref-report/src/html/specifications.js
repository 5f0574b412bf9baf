// The specifications of IDS files, each with a bar and its failing elements.

/** @param {Model[]} files */
function specificationsSection(files) {
  const section = element("section", { id: "requirements" }, element("h2", {}, "Requirements"));
  for (const { about, findings } of files) {
    /** @type {Entry<Finding>[][]} */
    const failures = (about.specifications ?? []).map(() => []);
    for (const item of findings) if (item.specification !== undefined) failures[item.specification].push({ item, path: about.path });
    about.specifications?.forEach((it, place, all) => {
      if (it.ids !== all[place - 1]?.ids) {
        const own = all.filter(({ ids }) => ids === it.ids);
        const passed = `${number(own.filter(({ passes }) => passes).length)} of ${count(own.length, "specification")} passed`;
        section.append(element("p", { class: "faint" }, `${about.path} against ${it.ids}: ${passed}.`));
      }
      section.append(specificationCard(it, failures[place]));
    });
  }
  return section;
}

/** @param {Specification} specification @param {Entry<Finding>[]} failures */
function specificationCard({ name, description, passes, applicable, failed }, failures) {
  const tone = passes ? "good" : "error";
  const share = applicable ? `${number(applicable - failed)} of ${number(applicable)} pass` : "applies to nothing";
  const bar = element("progress", { value: String(applicable - failed), max: String(applicable || 1), class: applicable ? "" : "idle", "aria-hidden": "true" });
  const card = element("details", { class: `card rule specification ${tone}` }, element("summary", {},
    badge(tone, passes ? "passed" : "failed"),
    element("b", {}, name),
    element("span", { class: "share" }, bar, element("small", {}, share)),
    description && element("span", { class: "explanation" }, description)));
  const nothing = element("p", { class: "empty" }, passes ? "Nothing fails." : "Its findings are hidden by a baseline, or ignored.");
  const fill = () => {
    if (card.open && card.children.length === 1) card.append(failures.length ? growingList(failures, 10, findingItem) : nothing);
  };
  card.addEventListener("toggle", fill);
  return card;
}
