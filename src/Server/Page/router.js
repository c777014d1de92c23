// Shows the section that the address names, and keeps it current.

// In seconds: how often the server is asked whether anything has changed.
const POLL_INTERVAL = 2;

// Each is made when it is first shown.
const SECTIONS = { review: ReviewSection, search: SearchSection, cameras: CamerasSection, setup: SetUpSection };
const sections = {};
const tabs = [...document.querySelectorAll("nav a")];
let section = null;

function go(address) {
  history.pushState(null, "", address);
  return route();
}

function route() {
  const url = new URL(location);
  const name = Object.keys(SECTIONS).find((each) => each === url.pathname.split("/")[1]) ?? "review";
  document.querySelector("dialog[open]")?.close();
  section?.leave?.();
  section = sections[name] ??= new SECTIONS[name]();
  for (const tab of tabs) {
    const isShown = tab.dataset.section === name;
    byId(tab.dataset.section).hidden = !isShown;
    tab.ariaCurrent = isShown ? "page" : null;
  }
  return section.enter(url);
}

async function followServer() {
  for (let seen = null; ; await pause(POLL_INTERVAL)) {
    try {
      if (!document.hidden || !seen) {
        const { folder, stamp, complete, hasPassword } = await get("/api/status");
        document.title = `${folder} · shapewatch`;
        byId("folder").textContent = complete ? folder : `${folder} · still reading older incidents`;
        byId("sign-out").hidden = !hasPassword;
        byId("unreachable").hidden = true;
        await (seen && seen !== stamp ? section.refresh?.() : null);
        await section.poll?.();
        seen = stamp;
      }
    } catch (failure) {
      byId("unreachable").hidden = Boolean(failure.status) || failure.name === "AbortError";
    }
  }
}

document.addEventListener("click", (click) => {
  const link = click.target.closest("a[href^='/']");
  if (link && !click.ctrlKey && !click.metaKey && !click.shiftKey) {
    click.preventDefault();
    go(link.href);
  }
  click.target.closest("[data-closes]")?.closest("dialog").close();
});
byId("help").onclick = () => byId("keys").showModal();
byId("sign-out").onclick = () => request("POST", "/api/sign-out").then(() => location.reload());
listenToKeys(() => ({
  ...Object.fromEntries(tabs.map((tab, i) => [i + 1, () => go(tab.href)])),
  "?": () => byId("help").click(),
  u: () => sections.review?.undo(),
  ...section.keys,
}));
addEventListener("popstate", route);
route();
followServer();
