// Gets files and folders from the user.

/** @param {FileSystemEntry} entry @returns {Promise<Dropped[]>} */
async function filesBelow(entry) {
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  if (entry.name === ".git") return [];
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {Dropped[][]} */
  const found = [];
  // A folder is listed a batch at a time, until one is empty.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found.flat();
    found.push((await Promise.all(batch.map(filesBelow))).flat());
  }
}

/** @param {FileSystemHandle | null} handle @param {string} above @returns {Promise<Dropped[]>} */
async function filesBehind(handle, above = "") {
  if (handle instanceof FileSystemFileHandle) return [[above + handle.name, await handle.getFile()]];
  if (!(handle instanceof FileSystemDirectoryHandle) || handle.name === ".git") return [];
  const found = [];
  for await (const child of handle.values()) found.push(await filesBehind(child, `${above}${handle.name}/`));
  return found.flat();
}

/** @param {DataTransfer} transfer @returns {Promise<Dropped[]>} */
async function droppedFiles(transfer) {
  const found = [...transfer.items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return file ? [/** @type {Dropped} */ ([file.name, file])] : [];
    // On a page that was opened from a disk, Chrome and Edge list a folder only by its handle. Other browsers have no handles.
    const handle = item.getAsFileSystemHandle?.();
    return filesBelow(entry).catch(async (error) => (handle ? filesBehind(await handle) : Promise.reject(error)));
  });
  return (await Promise.all(found)).flat();
}

/** @param {HTMLElement} target @param {HTMLElement} zone The part that lights up. @param {(files: Promise<Dropped[]>) => void} take */
function acceptDrops(target, zone, take) {
  target.addEventListener("dragover", (event) => zone.classList.toggle("over", event.dataTransfer?.types.includes("Files")));
  target.addEventListener("dragleave", () => zone.classList.remove("over"));
  target.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (event.dataTransfer?.types.includes("Files")) take(droppedFiles(event.dataTransfer));
  });
}

/** @param {string} label @param {boolean} isForFolder @param {(files: Promise<Dropped[]>) => void} take */
function chooser(label, isForFolder, take) {
  const input = element("input", { type: "file", hidden: "", [isForFolder ? "webkitdirectory" : "multiple"]: "" });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])].map((file) => /** @type {Dropped} */ ([file.webkitRelativePath || file.name, file]));
    take(Promise.resolve(files.filter(([path]) => !path.includes("/.git/"))));
    // Otherwise the same file could not be chosen again after it has changed.
    input.value = "";
  });
  return element("span", {}, button("button", () => input.click(), label), input);
}

// The browser would leave the page for a file that is dropped beside the mark.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());
