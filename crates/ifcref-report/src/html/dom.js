// Building blocks. A string only ever becomes a text node, never markup.

/** The most of one list that goes to the printer. */
const PRINTED = 2000;

/** Whether the report is shown without having been saved, by the page that made it. */
const IS_UNSAVED = location.protocol === "blob:";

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

/** Draws again, in full, for the printer. @param {(isPrinting: boolean) => void} draw */
function redrawToPrint(draw) {
  addEventListener("beforeprint", () => draw(true));
  addEventListener("afterprint", () => draw(false));
}

/** Gives each cell its heading, as a narrow screen shows them one below another. @param {HTMLTableRowElement} row @param {HTMLElement[]} headings */
function labelled(row, headings) {
  [...row.cells].forEach((cell, place) => cell.setAttribute("data-label", headings[place].textContent ?? ""));
  return row;
}

/** A table that scrolls sideways where it must. @param {string} label @param {HTMLElement[]} headings @param {HTMLElement} body */
function table(label, headings, body) {
  const whole = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  return element("div", { class: "card scroll", role: "group", "aria-label": label, tabindex: "0" }, whole);
}
