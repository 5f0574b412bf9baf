// Building blocks. A string only ever becomes a text node, never markup.

/** The most of one list that goes to the printer. */
const PRINTED = 2000;

/** Controls and direction marks, which could make text read as something else. */
const UNSAFE = /(?![\t\n\r])[\p{Cc}\p{Bidi_Control}]/gu;

/** @param {string} text */
const printable = (text) => text.replace(UNSAFE, (found) => `\\u{${found.charCodeAt(0).toString(16)}}`);

/** @param {number} value */
const number = (value) => value.toLocaleString("en");

/** @param {number} value @param {string} noun */
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {Child[]} children
 */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) if (child) made.append(typeof child === "string" ? printable(child) : child);
  return made;
}

/** @param {string} style @param {() => void} act @param {Child[]} children */
function button(style, act, ...children) {
  const made = element("button", { type: "button", class: style }, ...children);
  made.addEventListener("click", act);
  return made;
}

/** A button that shows and hides something. @param {(isOpen: boolean) => void} set @param {Child[]} children */
function toggle(set, ...children) {
  const made = button("toggle", () => {
    const isOpen = made.getAttribute("aria-expanded") !== "true";
    made.setAttribute("aria-expanded", String(isOpen));
    set(isOpen);
  }, ...children);
  made.setAttribute("aria-expanded", "false");
  return made;
}

/** @param {string} tone @param {string} text */
const badge = (tone, text) => element("span", { class: `badge ${tone}` }, text);

/**
 * A list that shows its `first` items, and more on request.
 * @template T @param {T[]} items @param {number} first @param {(item: T) => HTMLLIElement} draw
 */
function growingList(items, first, draw) {
  const list = element("ul");
  let shown = 0;
  /** @param {number} further */
  const grow = (further) => {
    const added = items.slice(shown, shown + further).map(draw);
    shown += added.length;
    list.append(...added);
    if (shown < items.length) {
      const rest = element("li", {}, button("more", () => {
        rest.remove();
        const next = grow(200);
        next.tabIndex = -1;
        next.focus();
      }, `${number(items.length - shown)} more\u2026`));
      list.append(rest);
    }
    return added[0];
  };
  grow(first);
  return list;
}

/** Every string within a value, and each id as `#12`. @param {unknown} value @returns {string} */
function searchable(value) {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || !value) return "";
  const parts = Object.entries(value).filter(([key]) => key !== "role" && key !== "href");
  return parts.map(([key, part]) => (key === "id" ? `#${part}` : searchable(part))).join("\n");
}

/** Makes a search blind to case and accents. @param {string} text */
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

/**
 * A search box, and a menu for each choice that tells entries apart. `show` gets what passes them all.
 * @template T
 * @param {Entry<T>[]} entries @param {string} hint @param {(item: T) => unknown} content
 * @param {Choice<T>[]} choices @param {(kept: Entry<T>[], isFiltered: boolean) => void} show
 */
function filters(entries, hint, content, choices, show) {
  const search = element("input", { type: "search", placeholder: hint });
  const menus = choices.map((choice) => ({ choice, select: menu(entries, choice) })).filter(({ select }) => select.length > 2);
  const printed = element("p", { class: "printed faint" });
  const apply = () => {
    const words = folded(search.value).split(/\s+/).filter(Boolean);
    const chosen = menus.filter(({ select }) => select.value);
    /** @param {Entry<T>} entry */
    const passes = (entry) =>
      chosen.every(({ choice, select }) => choice.groups?.[select.value]?.(entry) ?? choice.of(entry) === select.value) &&
      words.every((word) => (entry.text ??= folded(searchable(content(entry.item)))).includes(word));
    const terms = [...words, ...chosen.map(({ select }) => select.value)];
    printed.textContent = terms.length ? printable(`Filtered by: ${terms.join(", ")}`) : "";
    show(entries.filter(passes), terms.length > 0);
  };
  /** @param {string} label @param {HTMLElement} control */
  const labelled = (label, control) => element("label", {}, element("small", {}, label), control);
  const controls = element("div", { class: "controls" }, labelled("Search", search), ...menus.map(({ choice, select }) => labelled(choice.label, select)));
  controls.addEventListener("input", apply);
  apply();
  return [controls, printed];
}

/** @template T @param {Entry<T>[]} entries @param {Choice<T>} choice */
function menu(entries, choice) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const value of entries.map(choice.of)) counts.set(value, (counts.get(value) ?? 0) + 1);
  /** @type {[string, number][]} */
  const groups = Object.entries(counts.size > 1 ? (choice.groups ?? {}) : {}).map(([name, holds]) => [name, entries.filter(holds).length]);
  const select = element("select", { name: choice.label }, element("option", { value: "" }, "All"));
  for (const [value, total] of [...groups, ...[...counts].sort()]) {
    if (total) select.append(element("option", { value }, `${value} (${number(total)})`));
  }
  return select;
}

/** Draws again, in full, for the printer. @param {(isPrinting: boolean) => void} draw */
function redrawToPrint(draw) {
  addEventListener("beforeprint", () => draw(true));
  addEventListener("afterprint", () => draw(false));
}

/** A table that scrolls sideways where it must. @param {string} label @param {HTMLElement[]} headings @param {HTMLElement} body */
function table(label, headings, body) {
  const whole = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  return element("div", { class: "card scroll", role: "group", "aria-label": label, tabindex: "0" }, whole);
}
