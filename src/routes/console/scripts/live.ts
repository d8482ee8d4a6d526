/**
 * Fetches the page again every second while it is visible, and swaps each `Live` region that the server now
 * renders differently. Polling holds no connection open, so it passes any proxy and delays no shutdown.
 */
export const LIVE_SCRIPT = `(() => {
  const toggle = document.getElementById("live-switch");
  const regionsOf = (page) => [...page.querySelectorAll("[data-live]")];
  const served = new Map(regionsOf(document).map((region) => [region.id, region.innerHTML]));
  let isPaused = false;
  let pressedAt = -Infinity;

  const show = (state) => { toggle.textContent = toggle.dataset.state = state; };
  toggle.hidden = false;
  toggle.addEventListener("click", () => show((isPaused = !isPaused) ? "Paused" : "Live"));
  addEventListener("pointerdown", () => { pressedAt = performance.now(); });

  // Rows move, so an element is known by what it acts on, and not by its place.
  const keyOf = (element) => [
    element.tagName, element.id, element.getAttribute("href"), element.dataset.copy,
    element.closest("form")?.getAttribute("action"), element.closest("details")?.id,
    element.closest("tr")?.querySelector("a")?.getAttribute("href"),
  ].join();

  function swap(region, fresh) {
    const focused = region.contains(document.activeElement) ? keyOf(document.activeElement) : undefined;
    const open = new Map([...region.querySelectorAll("details")].map((each) => [each.id, each.open]));
    region.innerHTML = fresh.innerHTML;
    for (const each of region.querySelectorAll("details")) each.open = open.get(each.id) ?? each.open;
    const focusable = [...region.querySelectorAll("a, button, summary, input, select, [tabindex]")];
    focusable.find((each) => keyOf(each) === focused)?.focus({ preventScroll: true });
  }

  function apply(page) {
    // A swap between a press and its release would swallow the click.
    if (performance.now() - pressedAt < 500) return;
    const selection = getSelection();
    for (const region of regionsOf(document)) {
      const fresh = page.getElementById(region.id);
      if (!fresh || fresh.innerHTML === served.get(region.id)) continue;
      if (!selection.isCollapsed && selection.containsNode(region, true)) continue;
      served.set(region.id, fresh.innerHTML);
      swap(region, fresh);
    }
  }

  async function refresh() {
    try {
      const response = await fetch(location.href);
      const html = await response.text();
      if (isPaused) return;
      if (response.ok) apply(new DOMParser().parseFromString(html, "text/html"));
      show(response.ok ? "Live" : { 401: "Signed out", 404: "No longer there" }[response.status] ?? "Offline");
    } catch {
      if (!isPaused) show("Offline");
    }
  }

  (async () => {
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, 1000));
      if (!isPaused && !document.hidden) await refresh();
    }
  })();
})();`;
