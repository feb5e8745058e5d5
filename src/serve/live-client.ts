/** The script in each page that `cocoon serve` shows. `live-reload.ts` says how the two talk. */
export const LIVE_CLIENT = String.raw`(() => {
  const script = document.currentScript;
  const endpoint = (name) => new URL(name, script.src).href;
  const pathOf = (href) => {
    const url = new URL(href, location.href);
    return url.origin === location.origin && !url.pathname.startsWith('/.cocoon/') ? url.pathname + url.search : '';
  };
  const page = pathOf(location.href);
  const versions = new Map([[page, script.dataset.version]]);
  const styles = new Set();
  let source;
  let busy = false;
  let again = false;

  const sheetsIn = (sheet) => {
    try {
      return [sheet, ...[...sheet.cssRules].flatMap((rule) => (rule.styleSheet ? sheetsIn(rule.styleSheet) : []))];
    } catch {
      return [sheet];
    }
  };
  const links = () => [...document.querySelectorAll('link[rel~="stylesheet"][href]')].filter((link) => pathOf(link.href));
  const track = (href) => {
    const path = pathOf(href);
    if (path && !versions.has(path)) versions.set(path, '');
    return path;
  };

  // The old sheet stays until the new one has loaded, so the page never shows without its styles.
  const swap = (link) =>
    new Promise((resolve) => {
      const next = link.cloneNode();
      next.onload = next.onerror = () => resolve(link.remove());
      link.after(next);
    });

  async function check() {
    styles.clear();
    for (const link of links()) {
      styles.add(track(link.href));
      for (const { href } of link.sheet ? sheetsIn(link.sheet) : []) styles.add(track(href));
    }
    const response = await fetch(endpoint('check'), {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify([...versions]),
    });
    const verdicts = await response.json();
    const stale = verdicts.filter((verdict) => verdict.stale);
    if (stale.some(({ url }) => !styles.has(url))) {
      source?.close();
      return location.reload();
    }
    for (const { url, version } of verdicts) versions.set(url, version);
    if (stale.length === 0) return;
    // A browser keeps the sheets of an open page in memory, and this makes it drop them.
    await Promise.all(stale.map(({ url }) => fetch(url, { cache: 'reload' }).then((one) => one.blob())));
    await Promise.all(links().map(swap));
  }

  async function changed() {
    again = true;
    if (busy) return;
    busy = true;
    while (again) {
      again = false;
      await check().catch(() => {});
    }
    busy = false;
  }

  // A browser has six connections to a host, so a hidden tab gives its own up, and catches up when it is shown.
  function listen() {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(endpoint('changes'));
    source.onmessage = changed;
  }

  new PerformanceObserver((list) => {
    const known = versions.size;
    for (const { name, initiatorType } of list.getEntries()) {
      if (!['iframe', 'frame', 'beacon', 'ping'].includes(initiatorType)) track(name);
    }
    if (versions.size > known) changed();
  }).observe({ type: 'resource', buffered: true });
  document.addEventListener('visibilitychange', listen);
  addEventListener('pageshow', (event) => event.persisted && listen());
  addEventListener('pagehide', () => source?.close());
  listen();
})();
`;
