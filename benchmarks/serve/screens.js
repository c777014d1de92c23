// Usage: node screens.js PLAYWRIGHT ORIGIN PID. Prints the seconds that the first screen and each filter take: on the
// clock, and of CPU in the server's process and the page's main thread together.
const [playwright, origin, pid] = process.argv.slice(2);

function serverSeconds() {
  const [user, system] = require("fs").readFileSync(`/proc/${pid}/stat`, "utf8").split(" ").slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

// In the page. It resolves after the first frame that is drawn once the list and the timeline have both changed.
function watchPage() {
  window.drawn = () => new Promise((resolve) => {
    const waiting = new Set(["events", "columns"]);
    const observer = new MutationObserver((changes) => {
      changes.filter(({ addedNodes }) => addedNodes.length).forEach(({ target }) => waiting.delete(target.id));
      if (waiting.size === 0) {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      }
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  window.first = drawn();
}

async function choose([selector, index]) {
  const [select, done, began] = [document.querySelector(selector), drawn(), performance.now()];
  select.selectedIndex = index;
  select.dispatchEvent(new Event("change", { bubbles: true }));
  return ((await done) - began) / 1000;
}

(async () => {
  const browser = await require(playwright).chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-background-networking", "--disable-component-update"],
  });
  const times = {
    "The first screen, with nothing cached": [],
    "Setting or clearing a filter, the order or the day": [],
  };
  const selectors = [...["camera", "kind", "label", "rule", "show", "order"].map((name) => `[name=${name}]`), "#day"];
  const [screens, filters] = Object.values(times);
  for (let round = 0; round < 5; round++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.addInitScript(watchPage);

    // A browser that has only just started is still busy with that.
    await page.waitForTimeout(2000);
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("Performance.enable", { timeDomain: "threadTicks" });
    const pageSeconds = async () =>
      (await devTools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
    const measure = async (action) => {
      const before = (await pageSeconds()) + serverSeconds();
      return { wall: await action(), cpu: (await pageSeconds()) + serverSeconds() - before };
    };
    screens.push(await measure(async () => (await page.goto(origin)) && (await page.evaluate("first")) / 1000));
    for (const selector of selectors) {
      for (const index of [1, 0]) {
        await page.waitForTimeout(500);
        filters.push(await measure(() => page.evaluate(choose, [selector, index])));
      }
    }
    await page.close();
  }
  await browser.close();
  console.log(JSON.stringify(times));
})();
