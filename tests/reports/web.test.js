// Drives the page that the variable WEB_PAGE names, from a disk, in the Chromium that CHROMIUM names.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

import { folderWith, ifcref, model, quoted } from "./support.js";

/** @typedef {import("playwright-core").Page} Page */

const PAGE = process.env.WEB_PAGE ?? "";
const TESTDATA = fileURLToPath(new URL("../../testdata", import.meta.url));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/** @param {string} name */
const testdata = (name) => readFileSync(join(TESTDATA, name), "utf8");
/** @param {string} folder @param {string[]} args */
const python = (folder, ...args) => execFileSync(process.env.PYTHON ?? "python3", args, { cwd: folder, encoding: "utf8" }).trim();

/**
 * Also fails if the page logs an error, opens a dialog, or asks for anything but itself and what it has made.
 * @param {(page: Page) => Promise<void>} check @param {import("playwright-core").BrowserContextOptions} options
 */
async function inPage(check, options = {}) {
  const [page, url] = [await browser.newPage({ offline: true, ...options }), pathToFileURL(PAGE).href];
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.context().on("request", (request) => request.url() === url || request.url().startsWith("blob:") || faults.push(request.url()));
  await page.goto(url);
  await check(page);
  assert.deepEqual(faults, []);
  await page.close();
}

/** @param {Page} page @param {string} name */
const press = (page, name) => page.getByRole("main").getByRole("button", { name, exact: true }).click();
/** @param {Page} page */
const report = (page) => page.frameLocator("iframe:visible");

/** Drops files and folders as a user would, and waits for their list. @param {Page} page @param {string} folder @param {string[]} names */
async function drop(page, folder, names, zone = 0) {
  const { x, y } = (await page.locator(".zone:visible").nth(zone).boundingBox()) ?? assert.fail();
  const session = await page.context().newCDPSession(page);
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    const data = { items: [], files: names.map((name) => join(folder, name)), dragOperationsMask: 1 };
    await session.send("Input.dispatchDragEvent", { type, x: x + 20, y: y + 20, data });
  }
  await page.locator(".pile:visible").nth(zone).getByText(names[0], { exact: true }).waitFor();
}

/** The kind and name of each listed file. @param {Page} page */
const listed = async (page) => (await page.locator(".files:visible :is(.badge, .name)").allTextContents()).join(" ");

/** Saves the result, and gives the file's path. @param {Page} page @param {string} format */
async function saved(page, format) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, format)]);
  const path = join(folderWith(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/** @param {Page} page */
const savedJson = async (page) => JSON.parse(readFileSync(await saved(page, "JSON"), "utf8"));
/** @param {string} folder @param {string[]} args */
const commandJson = (folder, ...args) => JSON.parse(ifcref(folder, ...args, "--format", "json"));
/** @param {{ files: { diagnostics: { code: string }[] }[] }} json */
const codes = (json) => json.files.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code));

/** The sample's files, with its IDS and dictionary below a configuration. */
const delivery = (/** @type {Record<string, string>} */ more = {}) => folderWith({
  "pavilion/services/heating.ifc": testdata("pavilion-services.ifc"),
  "pavilion/client/rules.ids": testdata("pavilion.ids"),
  "pavilion/client/codes.csv": testdata("Element codes.csv"),
  "pavilion/old/draft.ifc": testdata("pavilion-earlier.ifc"),
  "pavilion/ifcref.toml": `delivery = true\nids = "client"\nexclude = ["old"]\nignore = ["IfcDocumentReference.WR1"]\n[dictionaries]\n"Element codes" = "client/codes.csv"`,
  ...more,
});

test("the page is small, and its policy allows no connection", () => {
  assert.ok(statSync(PAGE).size <= 4e6);
  const policy = /Content-Security-Policy" content="([^"]*)"/.exec(readFileSync(PAGE, "utf8"))?.[1] ?? "";
  assert.match(policy, /^default-src 'none';/);
  assert.doesNotMatch(policy, /connect-src|img-src|https?:|\*|'self'|'unsafe-/);
});

test("the sample gives the command's findings, and each download opens", () =>
  inPage(async (page) => {
    await press(page, "Try the sample");
    const wanted = commandJson(TESTDATA, "validate", "--isolated", "--bsi", "--delivery", "--ids", "pavilion.ids",
      "--dictionary", "Element codes.csv", "pavilion", "pavilion-services.ifc");
    const verdict = await report(page).locator(".verdict").innerText();
    assert.match(verdict, new RegExp(`${wanted.summary.errors} errors and ${wanted.summary.warnings} warnings in 2 files`));
    assert.deepEqual(await savedJson(page), wanted);

    const rows = "import openpyxl, sys; print(openpyxl.load_workbook(sys.argv[1]).worksheets[0].max_row - 1)";
    assert.equal(Number(python(".", "-c", rows, await saved(page, "XLSX"))), codes(wanted).length);
    const topics = "import bcf.bcfxml, sys; file = bcf.bcfxml.load(sys.argv[1]); print(*(it.topic.title for it in file.topics.values()))";
    assert.match(python(".", "-c", topics, await saved(page, "BCF")), /Doors have a fire rating/);
  }));

test("a saved report opens by itself", () =>
  inPage(async (page) => {
    await press(page, "Try the sample");
    const [verdict, other] = [await report(page).locator(".verdict").innerText(), await browser.newPage({ offline: true })];
    await other.goto(pathToFileURL(await saved(page, "HTML")).href);
    assert.equal(await other.innerText(".verdict"), verdict);
    // Only a saved report can lie beside the files that it links to.
    const links = "#register a[href^='./']";
    assert.deepEqual([await report(page).locator(links).count(), await other.locator(links).count() > 0], [0, true]);
  }));

test("a dropped folder is checked as its configuration says", () =>
  inPage(async (page) => {
    const folder = delivery();
    await drop(page, folder, ["pavilion"]);
    assert.equal(await listed(page),
      "Folder pavilion Model pavilion.ifc Model services/heating.ifc IDS client/rules.ids Dictionary client/codes.csv Settings ifcref.toml");
    assert.ok(await page.getByRole("switch", { name: /one delivery/ }).isChecked());
    await press(page, "Check");
    const wanted = commandJson(folder, "validate", "pavilion");
    assert.deepEqual(await savedJson(page), wanted);
    assert.ok(["delivery/storey", "ids/property", "dictionary/unknown-code", "link/missing-file"].every((it) => codes(wanted).includes(it)));

    await press(page, "\u2190 Files");
    await press(page, "Remove pavilion/services/heating.ifc");
    await press(page, "Check");
    assert.deepEqual((await savedJson(page)).files, commandJson(folder, "validate", "pavilion/pavilion.ifc").files);
  }));

test("a ZIP file is a folder, and a table can be given its system's name", () =>
  inPage(async (page) => {
    const folder = delivery({ "codes.csv": testdata("Element codes.csv") });
    python(join(folder, "pavilion"), "-m", "zipfile", "-c", "../in.zip", "pavilion.ifc", "docs", "textures", "services", "client/rules.ids");
    await page.locator("input[multiple]").first().setInputFiles(["in.zip", "codes.csv"].map((it) => join(folder, it)));
    await page.getByLabel("Its name in the models").fill("Element codes");
    assert.equal(await listed(page), "ZIP in.zip Model pavilion.ifc Model services/heating.ifc IDS rules.ids Dictionary codes.csv");
    await page.getByRole("switch", { name: /one delivery/ }).check();
    await press(page, "Check");
    const wanted = ifcref(folder, "validate", "--format", "json", "--delivery", "--ids", "pavilion/client/rules.ids", "--dictionary", "Element codes=codes.csv", "in.zip");
    assert.deepEqual(await savedJson(page), JSON.parse(wanted.replaceAll("pavilion/client/rules.ids", "in.zip/rules.ids")));
  }));

test("the links of a model that is dropped alone are not checked", () =>
  inPage(async (page) => {
    const folder = join(folderWith(), "pavilion");
    await press(page, "Try the sample");
    await press(page, "\u2190 Files");
    await drop(page, folder, ["pavilion.ifc"]);
    await page.locator(".files li").nth(1).waitFor({ state: "detached" });
    await press(page, "Check");
    assert.match(await report(page).locator(".tiles").innerText(), /0\s+working links[^]*7\s+links not checked/);
    await press(page, "\u2190 Files");
    await drop(page, folder, ["docs"]);
    await press(page, "Check");
    assert.deepEqual(codes(await savedJson(page)).filter((it) => it.startsWith("link/")), ["link/missing-file", "link/missing-file"]);
  }));

test("two versions give the command's changes", () =>
  inPage(async (page) => {
    const folder = folderWith({ "later/pavilion.ifc": testdata("pavilion-earlier.ifc"), "later/docs/fire-report.txt": "other" });
    await page.getByRole("button", { name: "Compare" }).click();
    await drop(page, folder, ["pavilion"], 0);
    await drop(page, folder, ["later"], 1);
    await press(page, "Compare");
    assert.match(await report(page).locator("#changes").innerText(), /FireRating[^]*fire-report.txt has other content/);
    assert.deepEqual(await savedJson(page), commandJson(folder, "diff", "pavilion", "later"));
  }));

test("bad files get a plain message, and the page goes on working", () =>
  inPage(async (page) => {
    const markup = "<img src=x onerror=alert(1)>";
    const wall = model([`#1=IFCWALL('1',$,${quoted(markup)},$,$,$,$,$,$);`]);
    const folder = folderWith({ "notes.txt": "", "bad.ids": "<ids>", "ifcref.toml": "bsy = true", "huge.ifc": wall, "plan.ifc": "%PDF-1.7", [`${markup}.ifc`]: wall });
    truncateSync(join(folder, "huge.ifc"), 2 ** 31);
    const says = (/** @type {RegExp} */ words) => page.locator(".problem", { hasText: words }).waitFor();
    await drop(page, folder, ["notes.txt"]);
    await says(/There is no model among the files/);
    await drop(page, folder, ["bad.ids", "ifcref.toml", "huge.ifc", "plan.ifc", `${markup}.ifc`]);
    await Promise.all([says(/bad.ids/), says(/did you mean `bsi`/)]);
    assert.ok(await page.locator(".actions:visible .primary").isDisabled());
    await press(page, "Remove bad.ids");
    await press(page, "Remove ifcref.toml");
    await press(page, "Check");
    await says(/^huge.ifc is too large for a browser/);
    await press(page, "Remove huge.ifc");
    await press(page, "Check");
    const findings = await report(page).locator("#findings").textContent();
    assert.ok(findings?.includes("PDF") && findings.includes(markup));
  }));

test("a run can be cancelled, and begun again", () =>
  inPage(async (page) => {
    await drop(page, TESTDATA, ["pavilion"]);
    await page.locator(".actions:visible .primary:enabled").waitFor();
    // Both clicks come before the worker can answer.
    await page.evaluate("document.querySelector('.actions .primary').click(); document.querySelector('.progress button').click()");
    await page.waitForTimeout(1000);
    // The browser ends a worker in its own time, which the test must not depend on.
    for (let waits = 0; waits < 300 && page.workers().length; waits++) await page.waitForTimeout(100);
    assert.deepEqual([await page.locator("iframe, .progress").count(), page.workers().length], [0, 0]);
    await press(page, "Check");
    await report(page).locator(".verdict").waitFor();
  }));

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  test(`each state works by keyboard at 360 px, and passes axe in the ${colorScheme} scheme`, () =>
    inPage(async (page) => {
      await page.evaluate(axe.source);
      const inspect = async () => {
        /** @type {import("axe-core").AxeResults} */
        const { violations } = await page.evaluate("axe.run({ iframes: false })");
        assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)), []);
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
      };
      /** @param {string[]} keys */
      const type = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      };
      await inspect();
      await type("Tab", "Tab", "Tab", "Tab", "Tab", "Enter");
      await report(page).locator(".verdict").waitFor();
      await inspect();
      await type("Enter");
      await inspect();
      assert.equal(await page.innerText(":focus"), "Check");
      await drop(page, folderWith({ "bad.ids": "<ids>" }), ["bad.ids"]);
      await inspect();
      await page.getByRole("button", { name: "Compare" }).press("Enter");
      await inspect();
    }, { colorScheme, viewport: { width: 360, height: 1200 } }));
}
