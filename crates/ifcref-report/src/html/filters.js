// The search box and the menus of a section.

/** A whole GlobalId, in which letter case counts. */
const GLOBAL_ID = /^[0-3][\w$]{21}$/;

/** What the reader has chosen, by section. The browser keeps it with the page, so it survives a reload. */
const chosen = /** @type {Record<string, string>} */ (history.state ?? {});

/** @param {string} key @param {string} value */
function remember(key, value) {
  chosen[key] = value;
  try {
    history.replaceState(chosen, "");
  } catch {
    // A preview in a sandbox has no history, and Safari limits how often it is written.
  }
}

// A link to a section begins a new entry of the history.
addEventListener("hashchange", () => remember("", ""));

/** Every string within a value, and each id as `#12`. @param {unknown} value @returns {string} */
function searchable(value) {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || !value) return "";
  const parts = Object.entries(value).filter(([key]) => key !== "role" && key !== "href");
  return parts.map(([key, part]) => (key === "id" ? `#${part}` : searchable(part))).join("\n");
}

/** Makes a search blind to case and accents. @param {string} text */
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

/** Whether a text has one word of a search. @param {string} word @returns {(text: SearchText) => boolean} */
function matcher(word) {
  if (GLOBAL_ID.test(word)) return ({ exact }) => exact.includes(word);
  if (/^#\d+$/.test(word)) {
    const wholeId = new RegExp(`${word}(?!\\d)`);
    return ({ exact }) => wholeId.test(exact);
  }
  const wanted = folded(word);
  return (text) => (text.folded ??= folded(text.exact)).includes(wanted);
}

/**
 * A search box, and a menu for each choice that tells entries apart. `show` gets what passes them all.
 * @template T
 * @param {string} section @param {Entry<T>[]} entries @param {string} hint
 * @param {(entry: Entry<T>) => SearchText[]} textsOf
 * @param {Choice<T>[]} choices @param {(kept: Entry<T>[], isFiltered: boolean) => void} show
 */
function filters(section, entries, hint, textsOf, choices, show) {
  const search = element("input", { type: "search", name: "Search", placeholder: hint, autocomplete: "off" });
  const menus = choices.map((choice) => ({ choice, select: menu(entries, choice) })).filter(({ select }) => select.length > 2);
  const printed = element("p", { class: "printed faint" });
  const apply = () => {
    const words = search.value.split(/\s+/).filter(Boolean);
    const [tests, active] = [words.map(matcher), menus.filter(({ select }) => select.value)];
    /** @param {Entry<T>} entry */
    const passes = (entry) =>
      active.every(({ choice, select }) => choice.groups?.[select.value]?.(entry) ?? choice.of(entry) === select.value) &&
      tests.every((test) => (entry.texts ??= textsOf(entry)).some(test));
    const terms = [...words, ...active.map(({ select }) => select.value)];
    printed.textContent = terms.length ? printable(`Filtered by: ${terms.join(", ")}`) : "";
    show(entries.filter(passes), terms.length > 0);
  };
  const controls = element("div", { class: "controls" });
  for (const control of [search, ...menus.map(({ select }) => select)]) {
    const key = `${section} ${control.name}`;
    control.value = chosen[key] ?? "";
    // A menu has no value once the option that was chosen is gone from the report.
    control.value ||= "";
    control.addEventListener("input", () => {
      remember(key, control.value);
      apply();
    });
    controls.append(element("label", {}, element("small", {}, control.name), control));
  }
  apply();
  return [controls, printed];
}

/** @template T @param {Entry<T>[]} entries @param {Choice<T>} choice */
function menu(entries, choice) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const value of entries.map(choice.of).filter(Boolean)) counts.set(value, (counts.get(value) ?? 0) + 1);
  /** @type {[string, number][]} */
  const groups = Object.entries(counts.size === 1 ? {} : (choice.groups ?? {})).map(([name, holds]) => [name, entries.filter(holds).length]);
  const select = element("select", { name: choice.label, autocomplete: "off" }, element("option", { value: "" }, "All"));
  for (const [value, total] of [...groups, ...[...counts].sort()]) {
    if (total) select.append(element("option", { value }, `${value} (${number(total)})`));
  }
  return select;
}
