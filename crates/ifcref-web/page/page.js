// Puts the page together.

const tabs = Object.entries({ Check: checking(), Compare: comparing() }).map(([name, task]) => ({ task, tab: button("tab", () => showTask(task), name) }));

/** @param {Task} wanted */
function showTask(wanted) {
  for (const { task, tab } of tabs) {
    task.node.hidden = task !== wanted;
    tab.setAttribute("aria-pressed", String(task === wanted));
  }
}

document.getElementById("tasks")?.append(...tabs.map(({ tab }) => tab));
document.getElementById("main")?.append(...tabs.map(({ task }) => task.node));
showTask(tabs[0].task);
compiled.then(
  () => performance.mark("ready"),
  () => document.querySelector(".lead")?.after(element("div", { role: "alert" }, problem(UNSUPPORTED))),
);
