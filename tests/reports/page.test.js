// Opens the HTML report in the Chromium that the variable CHROMIUM names.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

import { folderWith, ifcref, model, quoted } from "./support.js";

/** @typedef {import("playwright-core").Page} Page */

const PAVILION_IDS = fileURLToPath(new URL("../../testdata/pavilion.ids", import.meta.url));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/**
 * Also fails if the page logs an error, opens a dialog or asks for anything but itself.
 * @param {string} folder @param {string[]} args @param {(page: Page) => Promise<void>} check
 * @param {import("playwright-core").BrowserContextOptions} options
 */
async function inPage(folder, args, check, options = {}) {
  const path = join(folder, "report.html");
  writeFileSync(path, ifcref(folder, ...args, "--format", "html"));
  const [page, url] = [await browser.newPage({ offline: true, ...options }), pathToFileURL(path).href];
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  assert.deepEqual(faults, []);
  await check(page);
  assert.deepEqual(faults, []);
  await page.close();
}

/** @param {Page} page @param {string} selector */
const texts = (page, selector) => page.locator(selector).allTextContents();
/** @param {Page} page */
const listed = (page) => texts(page, "#register tbody .toggle");
/** @param {Page} page @param {string} section */
const status = (page, section) => page.locator(`#${section} [role=status]`).textContent();

test("findings are grouped by cause, with their source lines", () =>
  inPage(folderWith(), ["validate", "pavilion", "absent.ifc"], async (page) => {
    assert.match(await page.innerText(".verdict"), /^Failed 2 errors and 1 warning in 1 file/);
    assert.match(await page.innerText("#summary table"), /cannot read absent.ifc/);
    assert.deepEqual(await texts(page, "#summary .badge"), ["failed", "not checked"]);
    assert.deepEqual(await texts(page, ".cause summary .neutral"), ["fix in the exporter", "fix in the model", "fix in the linked files"]);
    assert.deepEqual(await texts(page, "mark"), ["0.", "'Fire report'", "#107", "'docs/roof-care.txt'"]);
    await page.fill("#findings input", "GREEN roof");
    assert.equal(await status(page, "findings"), "2 findings with 2 causes.");
    await page.selectOption("#findings [name=Severity]", "warning");
    await page.click("nav a[href='#register']");
    await page.reload();
    assert.equal(await page.inputValue("#findings input"), "GREEN roof");
    assert.match((await texts(page, ".cause .title")).join(), /^the linked file [^,]*$/);
  }));

/** Walls with these ids that have no Name, and an IDS that allows twelve. @param {number[]} ids @param {(id: number) => string} globalId */
function namelessWalls(ids, globalId = (id) => String(id).padStart(22, "0")) {
  const names = Array.from({ length: 12 }, (_, at) => `<xs:enumeration value="Name ${at + 1}"/>`).join("");
  return folderWith({
    "a.ifc": model(ids.map((id) => `#${id}=IFCWALL('${globalId(id)}',$,$,$,$,$,$,$,$);`)),
    "a.ids": `<ids xmlns:xs="http://www.w3.org/2001/XMLSchema"><specifications><specification name="Named" ifcVersion="IFC4">
      <applicability><entity><name><simpleValue>IFCWALL</simpleValue></name></entity></applicability><requirements><attribute>
      <name><simpleValue>Name</simpleValue></name><value><xs:restriction base="xs:string">${names}</xs:restriction></value>
      </attribute></requirements></specification></specifications></ids>`,
  });
}

test("an element is found by its whole id or its exact GlobalId, which can be copied", () => {
  const globalId = (/** @type {number} */ id) => (id === 26 ? "0a" : "0A").padEnd(22, "$");
  return inPage(namelessWalls([26, 2637], globalId), ["validate", "--ids", "a.ids", "a.ifc"], async (page) => {
    for (const search of ["#26", globalId(26)]) {
      await page.fill("#findings input", search);
      assert.deepEqual(await texts(page, "#findings .global-id"), [globalId(26)]);
    }
    assert.match(await page.innerText("#findings .required"), /"Name 11" or "Name 12"$/);
    await page.click("#findings .copy");
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), globalId(26));
  }, { permissions: ["clipboard-read", "clipboard-write"] });
});

test("all findings and failing elements are printed", () =>
  inPage(namelessWalls(Array.from({ length: 805 }, (_, at) => at + 1)), ["validate", "--select", "ids/attribute", "--ids", "a.ids"], async (page) => {
    await page.emulateMedia({ media: "print" });
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    assert.equal(await page.locator("#findings .rule li:visible").count(), 805 + 4);
    assert.equal(await page.locator("#requirements .failure:visible").count(), 805 + 4);
    const widths = await page.locator("#register td").evaluateAll((cells) => cells.map((cell) => cell.clientWidth));
    assert.ok(Math.min(...widths) > 70);
  }, { viewport: { width: 640, height: 900 } }));

test("at 360 px, nothing is off the screen", () =>
  inPage(folderWith(), ["validate", "--bsi", "--ids", PAVILION_IDS, "pavilion", "absent.ifc"], async (page) => {
    for (const opener of await page.locator("details:not([open]) > summary").elementHandles()) await opener.click();
    await page.click("#register tbody .toggle");
    const outside = await page.locator("body *").evaluateAll((all) => all.filter((it) => it.getBoundingClientRect().right > 360).map((it) => it.outerHTML));
    assert.deepEqual(outside, []);
  }, { viewport: { width: 360, height: 700 } }));

test("a delivery has each model's verdict and results, the date, and no absolute path", () => {
  const wall = (/** @type {string} */ name) => model([`#1=IFCWALL('0000000000000000000001',$,'${name}',$,$,$,$,$,$);`]);
  const folder = folderWith({ "in/a.ifc": wall("A"), "in/b/b.ifc": wall("B") });
  const paths = ["in", "absent.ifc"].map((name) => join(folder, name));
  return inPage(folder, ["validate", "--delivery", "--select", "delivery", "--ids", PAVILION_IDS, ...paths], async (page) => {
    assert.equal(await page.innerText("h1"), "A delivery of 3 models");
    assert.match(await page.innerText("time"), /^\d{4}-\d\d-\d\d at /);
    assert.deepEqual(await texts(page, "#summary td:nth-child(5)"), ["0", "1", "\u2013"]);
    assert.match(await page.innerText("#findings"), /of IfcWall #1 "A" in in.a.ifc/);
    await page.click(".specification:nth-of-type(2) summary");
    assert.deepEqual(await texts(page, ".result small"), ["0 of 1 pass", "0 of 1 pass"]);
    for (const path of [folder, PAVILION_IDS]) assert.ok(!(await page.content()).includes(path));
  });
});

test("what a baseline hides is said beside the parts that fail for it", () => {
  const folder = folderWith();
  ifcref(folder, "validate", "--ids", PAVILION_IDS, "--write-baseline");
  return inPage(folder, ["validate", "--ids", PAVILION_IDS], async (page) => {
    assert.match(await page.innerText(".verdict.neutral"), /^Nothing new[^]*A baseline hides 5 findings/);
    assert.deepEqual(await texts(page, ".specification .title .badge"), Array(2).fill("accepted in the baseline"));
  });
});

test("the register reaches objects through their type, and through a part of a broken document", () => {
  const records = [
    "#1=IFCDOCUMENTINFORMATION('D','Manual',$,'gone.pdf',$,$,$,$,$,$,$,$,$,$,$,$,$);#2=IFCDOCUMENTREFERENCE($,'3.1',$,$,#1);",
    "#3=IFCPUMPTYPE('0000000000000000000003',$,'Type',$,$,$,$,$,$,.NOTDEFINED.);#4=IFCPUMP('0000000000000000000004',$,'Pump',$,$,$,$,$,$);",
    "#5=IFCRELDEFINESBYTYPE('0000000000000000000005',$,$,$,(#4),#3);#6=IFCRELASSOCIATESDOCUMENT('0000000000000000000006',$,$,$,(#3),#2);",
  ];
  return inPage(folderWith({ "a.ifc": model(records) }), ["extract", "a.ifc", "pavilion"], async (page) => {
    await page.selectOption("[name=Status]", "to attend to");
    await page.fill("#register input", "0000000000000000000004");
    assert.deepEqual(await texts(page, "#register tbody li"), ["Type IfcPumpType", "Pump IfcPump, through its type"]);
  });
});

test("with --bsi, each model has its result in the service's four parts", () =>
  inPage(folderWith(), ["validate", "--bsi", "pavilion"], async (page) => {
    assert.deepEqual(await texts(page, "[aria-label='Expected verdicts'] .badge"), ["passed", "failed", "failed", "warnings"]);
    assert.match(await page.innerText("#service"), /no certificate/);
  }));

test("the register is searched, filtered and sorted", () =>
  inPage(folderWith(), ["extract", "--refs", "pavilion"], async (page) => {
    assert.equal(await page.locator("#findings").count(), 0);
    assert.match(await page.innerText("tr:has-text('3.2')"), /in docs\/fire-report.txt\s+ok/);
    await page.fill("#register input", "3Wy8DtgdkaQU42c0fLhUCG manual");
    assert.deepEqual(await listed(page), ["M-01 Heat pump manual"]);
    const [opened] = await Promise.all([page.waitForEvent("popup"), page.click("#register a")]);
    await opened.waitForURL(/pavilion\/docs\/heat-pump-manual.txt$/);
    await page.fill("#register input", "");
    await page.selectOption("[name=Status]", "to attend to");
    assert.deepEqual(await listed(page), ["M-02 Roof care"]);
    await page.click("#register tbody .toggle");
    assert.match(await page.innerText(".facts"), /IfcSlab #69 Green roof \(1aSwosNhxFv34t20DKR4hD\)/);
    await page.selectOption("[name=Kind]", "classification");
    assert.deepEqual(await texts(page, "#register td"), ["Nothing matches."]);
    await page.selectOption("[name=Kind]", "");
    await page.selectOption("[name=Status]", "");
    await page.getByRole("button", { name: "Status" }).click();
    assert.equal((await listed(page))[0], "M-02 Roof care");
  }));

test("the tree narrows the register, by keyboard too", () =>
  inPage(folderWith(), ["extract", "--refs", "pavilion"], async (page) => {
    const all = await listed(page);
    await page.getByRole("button", { name: "2 Envelope 3" }).press("Enter");
    assert.deepEqual(await listed(page), ["2 Envelope", "2.1 External walls", "2.3 Roofs"]);
    await page.getByLabel("Branches of 2", { exact: true }).press("Space");
    await page.locator(".pick", { hasText: "Roofs" }).click();
    assert.deepEqual(await listed(page), ["2.3 Roofs"]);
    await page.reload();
    assert.deepEqual(await listed(page), ["2.3 Roofs"]);
    await page.getByText("Leave this branch").click();
    assert.deepEqual(await listed(page), all);
    await page.fill("#register input", "timber external");
    assert.deepEqual(await texts(page, ".pick span"), ["Element codes (2026)", "2 Envelope", "2.1 External walls"]);
  }));

test("model text stays text", () => {
  const markup = `</script><!--<img src=x onerror=alert(1)>"'&amp;`;
  const locations = ["javascript:alert(1)", " JaVa\tScript:alert(1)//a.pdf", "data:text/html,x", "//host.invalid/a.pdf", "\\\\host.invalid\\a.pdf", "/\\host.invalid/a.pdf"];
  const records = [
    ...locations.map((location, at) => `#${at + 1}=IFCDOCUMENTREFERENCE(${quoted(location)},$,${quoted(markup)},$,$);`),
    `#20=IFCCLASSIFICATION($,$,$,${quoted(markup)},$,$,$);`,
    `#21=IFCCLASSIFICATIONREFERENCE($,'__proto__',${quoted("a\u202Eb")},#20,$,$);`,
    `#9007199254740993=IFCWALL(${quoted(markup)},$,$,$,$,$,$,$,$);`,
    "#23=IFCRELASSOCIATESDOCUMENT('0000000000000000000003',$,$,$,(#9007199254740993),#1);",
  ];
  return inPage(folderWith({ "<img src=x>.ifc": model(records) }), ["validate", "<img src=x>.ifc"], async (page) => {
    assert.equal(await page.innerText("h1"), "<img src=x>.ifc");
    assert.deepEqual(await listed(page), [...Array(7).fill(markup), "__proto__ a\\u{202e}b"]);
    assert.deepEqual(await texts(page, ".pick span"), [markup, "__proto__ a\\u{202e}b"]);
    assert.ok((await texts(page, "mark")).includes(quoted(markup)));
    assert.match(await page.innerText("#register tbody"), /#9007199254740993/);
    assert.equal(await page.locator("img, main a").count(), 0);
  });
});

test("20,000 rows and 6,000 findings are drawn a screenful at a time", () => {
  const records = ["#1=IFCCLASSIFICATION($,$,$,'Flat',$,$,$);"];
  for (let id = 2; id <= 20000; id++) records.push(`#${id}=IFCCLASSIFICATIONREFERENCE($,'C${id}',${quoted(`Tür ${id}`)},#1,$,$);`);
  for (let id = 30000; id < 36000; id++) records.push(`#${id}=IFCDIRECTION((0.,0.));`);
  return inPage(folderWith({ "big.ifc": model(records) }), ["validate", "big.ifc"], async (page) => {
    assert.ok((await page.locator("*").count()) < 3000);
    assert.equal(await status(page, "findings"), "5,000 findings with 1 cause. 1,000 more did not fit in this page, and no search finds them.");
    assert.match(await page.innerText("#findings .cut"), /^1,000 more findings did not fit/);
    await page.click("#findings .more");
    assert.equal(await page.locator("#findings .source").count(), 210);
    await page.getByRole("button", { name: "Next" }).click();
    assert.equal(await status(page, "register"), "51–100 of 20,000 references");
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    assert.equal(await status(page, "register"), "1–2,000 of 20,000 references");
    assert.match((await status(page, "findings")) ?? "", /Only 2,000 are printed/);
    await page.evaluate(() => dispatchEvent(new Event("afterprint")));
    await page.fill("#register input", "tur c19999");
    assert.deepEqual(await listed(page), ["C19999 Tür 19999"]);
  });
});

test("each specification has a bar, and opens to its failing elements", () =>
  inPage(folderWith(), ["validate", "--ids", PAVILION_IDS], async (page) => {
    assert.deepEqual(await texts(page, ".specification summary > .badge"), ["failed", "failed", "passed", "passed"]);
    assert.deepEqual(await texts(page, ".share small"), ["0 of 1 pass", "5 of 6 pass", "4 of 4 pass", "applies to nothing"]);
    assert.equal(await page.locator("progress").nth(1).evaluate((bar) => /** @type {HTMLProgressElement} */ (bar).position), 5 / 6);
    await page.click(".specification summary");
    assert.match(await page.innerText(".failure"), /^Entrance door IfcDoor has EI 30\s+GlobalId 1qeaToa6Wu62evTj0YZcwq Copy\s+Storey Ground floor/);
  }));

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  test(`axe finds no barrier in the ${colorScheme} scheme`, () =>
    inPage(folderWith(), ["validate", "--bsi", "--ids", PAVILION_IDS, "pavilion", "absent.ifc"], async (page) => {
      await page.click("#register tbody .toggle");
      await page.click(".pick");
      await page.click(".specification summary");
      await page.click(".cause summary");
      await page.evaluate(axe.source);
      /** @type {import("axe-core").AxeResults} */
      const { violations } = await page.evaluate("axe.run()");
      assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)), []);
    }, { colorScheme }));
}

test("changes can be searched and filtered, stay text, and pass axe", () => {
  /** @param {string} id @param {string} name @param {string} entity */
  const object = (id, name, entity = "IFCWALL") => `#${id}=${entity}('${id}',$,${quoted(name)},$,$,$,$,$,$);`;
  const markup = "</script><img src=x onerror=alert(1)>";
  const folder = folderWith({
    "old.ifc": model([object("1", "North"), object("2", "South"), object("3", "Gone")]),
    "new.ifc": model([object("1", markup), object("2", "South", "IFCSLAB")]),
  });
  return inPage(folder, ["diff", "old.ifc", "new.ifc"], async (page) => {
    assert.deepEqual(await texts(page, ".tiles b"), ["0", "1", "2"]);
    await page.evaluate(axe.source);
    /** @type {import("axe-core").AxeResults} */
    const { violations } = await page.evaluate("axe.run()");
    assert.deepEqual(violations.map(({ id }) => id), []);
    await page.selectOption("#changes [name=Aspect]", "attribute");
    assert.deepEqual(await texts(page, "#changes li"), [`Name North \u2192 ${markup}`]);
    await page.fill("#changes input", "south");
    assert.equal(await status(page, "changes"), "0 changes");
  });
});

test("without scripts the verdict still shows", () =>
  inPage(folderWith(), ["validate"], async (page) => {
    assert.match(await page.innerText("body"), /2 errors and 1 warning in 1 file/);
  }, { javaScriptEnabled: false }));
