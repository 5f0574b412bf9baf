// The specifications of IDS files, each with its total, its result in each model, and its failing elements.

/** @param {Model[]} models @param {Specification[]} all @param {number} hidden how many findings a baseline hides */
function specificationsSection(models, all, hidden) {
  /** @type {Entry<Finding>[][]} */
  const failures = all.map(() => []);
  for (const entry of models.flatMap((model) => model.findings)) failures[causeOf(entry).specification ?? -1]?.push(entry);
  const list = element("div");
  /** @param {boolean} isPrinting */
  const draw = (isPrinting) => {
    const first = isPrinting ? printedOfEach(failures.map((entries) => entries.length)) : 10;
    list.replaceChildren();
    all.forEach((it, place) => {
      if (it.ids !== all[place - 1]?.ids) {
        const own = all.filter(({ ids }) => ids === it.ids);
        const passed = `${number(own.filter(({ passes }) => passes).length)} of ${count(own.length, "specification")} passed`;
        list.append(element("p", { class: "faint" }, `${it.ids}: ${passed}.`));
      }
      const isHidden = !it.passes && !failures[place].length;
      list.append(fillOnOpening(specificationCard(it, isHidden && (hidden ? "accepted in the baseline" : "findings ignored")), isPrinting && !it.passes, () => [
        models.length > 1 && resultTable(it, models),
        ...byCause(failures[place], false).map((group) => failureList(group, first, models.length > 1)),
        !failures[place].length && element("p", { class: "empty" }, it.passes ? "Nothing fails." : "Its findings are hidden by a baseline, or ignored."),
      ]));
    });
  };
  draw(false);
  redrawToPrint(draw);
  return element("section", { id: "requirements" }, element("h2", {}, "Requirements"), list);
}

/** @param {SpecificationResult} result */
const shareOf = ({ applicable, failed }) => (applicable ? `${number(applicable - failed)} of ${number(applicable)} pass` : "applies to nothing");

/** @param {SpecificationResult} result */
const resultBadge = ({ passes }) => (passes ? badge("good", "passed") : badge("error", "failed"));

/** @param {Specification} it @param {string | false} whyHidden */
function specificationCard(it, whyHidden) {
  const { name, description, passes, applicable, failed, results } = it;
  const bar = element("progress", { value: String(applicable - failed), max: String(applicable || 1), class: applicable ? "" : "idle", "aria-hidden": "true" });
  const failing = results.filter((result) => !result.passes).length;
  const where = results.length > 1 && failing > 0 && applicable > 0 && `Fails in ${number(failing)} of ${number(results.length)} models.`;
  return element("details", { class: `card rule specification ${passes ? "good" : "error"}` }, element("summary", {},
    resultBadge(it),
    element("span", { class: "title" }, element("b", {}, name), " ", whyHidden && badge("neutral", whyHidden)),
    element("span", { class: "share" }, bar, element("small", {}, shareOf(it))),
    (description || where) && element("span", { class: "explanation" }, [description, where].filter(Boolean).join(" "))));
}

/** @param {Specification} specification @param {Model[]} models */
function resultTable({ results }, models) {
  return growingList(results, 100, (result) => element("li", { class: "result" },
    result.applicable || !result.passes ? resultBadge(result) : badge("neutral", "none"),
    element("span", {}, models[result.model].about.path),
    element("small", {}, shareOf(result))));
}

/** The elements that fail alike, each on one line. @param {Group} group @param {number} first @param {boolean} namesModel */
function failureList({ cause, entries }, first, namesModel) {
  /** @param {Entry<Finding>} entry */
  const line = ({ item: { element: it, message, found } }) => element("li", { class: "failure" },
    element("p", {}, it ? `${it.name || "Unnamed"} ` : message, it && element("small", {}, it.entity), found && ` has ${found}`),
    it && elementFacts(it));
  const { item, path } = entries[0];
  return element("div", { class: "failures" },
    element("p", { class: "required" }, item.element && cause.title, namesModel && element("small", {}, ` ${path}`)),
    allowedValues(cause),
    element("p", { class: "required" }, element("b", {}, "What to do: "), item.help),
    growingList(entries, first, line),
    notInPage(cause.findings - entries.length));
}
