// Everything here is an extra: the pages can be read without it. A classic script, so that it also runs from a disk.
(() => {
  const root = document.documentElement;
  const assets = document.currentScript.src;
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');

  /** Storage throws where the reader has blocked it. */
  function stored(use) {
    try {
      return use(localStorage);
    } catch {
      return undefined;
    }
  }

  function switchScheme(button) {
    const isDark = () => (root.dataset.scheme ? root.dataset.scheme === 'dark' : prefersDark.matches);
    const show = () => button.setAttribute('aria-pressed', isDark());
    button.addEventListener('click', () => {
      // Going back to the system's scheme follows the system again.
      root.dataset.scheme = isDark() !== prefersDark.matches ? '' : isDark() ? 'light' : 'dark';
      stored((storage) => storage.setItem('docs-scheme', root.dataset.scheme));
      show();
    });
    prefersDark.addEventListener('change', show);
    show();
  }

  function addCopyButton(pre) {
    const button = Object.assign(document.createElement('button'), { type: 'button', className: 'tool copy' });
    const show = (label, done) => {
      button.ariaLabel = button.title = label;
      button.classList.toggle('done', done);
    };
    button.addEventListener('click', async () => {
      await navigator.clipboard.writeText(pre.textContent.replace(/\n$/, ''));
      show('Copied', true);
      setTimeout(() => show('Copy', false), 1500);
    });
    show('Copy', false);
    pre.after(button);
  }

  /** Marks the section being read in the contents list. */
  function followReading(contents) {
    const links = [...contents.querySelectorAll('a')];
    const headings = links.map(({ hash }) => document.getElementById(decodeURIComponent(hash.slice(1))));
    let marked;
    const mark = () => {
      const atEnd = scrollY > 0 && scrollY + innerHeight >= root.scrollHeight - 2;
      const line = atEnd ? innerHeight : 120;
      marked?.removeAttribute('aria-current');
      marked = links[headings.findLastIndex((heading) => heading?.getBoundingClientRect().top < line)];
      marked?.setAttribute('aria-current', 'true');
    };
    addEventListener('scroll', mark, { passive: true });
    mark();
  }

  function showCurrentPage(menu) {
    const reveal = () => {
      const below = menu.querySelector('[aria-current=page]')?.getBoundingClientRect().top - menu.clientHeight / 2;
      if (below > menu.clientHeight / 2 - 40) menu.scrollTop += below;
    };
    menu.addEventListener('toggle', reveal);
    menu.addEventListener('click', ({ target }) => target.closest('a') && menu.togglePopover?.(false));
    reveal();
  }

  function offerSearch(dialog) {
    let started;
    const open = () => {
      if (!dialog.open) dialog.showModal();
      dialog.querySelector('input').select();
      started ??= import(new URL('search.js', assets)).then(
        ({ startSearch }) => startSearch(dialog),
        () => (dialog.querySelector('[role=status]').textContent = 'Search needs the site to be on a web server.'),
      );
    };
    document.querySelector('.open-search')?.addEventListener('click', open);
    dialog.addEventListener('click', ({ target }) => {
      if (target === dialog || target.closest('a, button')) dialog.close();
    });
    dialog.addEventListener('submit', (event) => event.preventDefault());
    addEventListener('keydown', (event) => {
      const isTyping = event.target.closest?.('input, textarea, select, [contenteditable]');
      const isCommand = event.ctrlKey || event.metaKey;
      if (event.key === 'Escape' && dialog.open) dialog.close();
      else if (isCommand ? event.key === 'k' : event.key === '/' && !isTyping) open();
      else return;
      event.preventDefault();
    });
  }

  root.classList.add('scripted');
  root.dataset.scheme = stored((storage) => storage.getItem('docs-scheme')) ?? '';
  const start = () => {
    const each = (selector, use) => document.querySelectorAll(selector).forEach(use);
    each('.masthead .scheme', switchScheme);
    if (navigator.clipboard) each('.code > pre', addCopyButton);
    each('.layout > .contents', followReading);
    each('#docs-menu', showCurrentPage);
    each('dialog.search', offerSearch);
  };
  addEventListener('DOMContentLoaded', start);
})();
