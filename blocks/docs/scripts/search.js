const TOP = new URL('..', import.meta.url);
const PAGES_SHOWN = 12;
const SECTIONS_SHOWN = 2;

/** Makes the search dialog answer what is typed in it. */
export async function startSearch(dialog) {
  const input = dialog.querySelector('input');
  const list = dialog.querySelector('ul');
  const status = dialog.querySelector('[role=status]');
  const loading = load();

  async function search() {
    const query = input.value;
    try {
      const { results } = query.trim() ? await (await loading).search(query) : { results: [] };
      const pages = await Promise.all(results.slice(0, PAGES_SHOWN).map((result) => result.data()));
      if (query !== input.value) return;
      list.replaceChildren(...pages.map(itemFor));
      list.scrollTop = 0;
      status.textContent = query.trim() && summary(results.length, query);
    } catch {
      status.textContent = 'The search index could not be loaded.';
    }
  }

  input.addEventListener('input', search);
  dialog.addEventListener('keydown', (event) => {
    const stops = [input, ...list.querySelectorAll('a')];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step) stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
    else if (event.key === 'Enter' && event.target === input) stops[1]?.click();
    else return;
    event.preventDefault();
  });
  await search();
}

async function load() {
  const pagefind = await import(new URL('pagefind/pagefind.js', TOP));
  await pagefind.options({ baseUrl: '/', excerptLength: 22 });
  return pagefind;
}

function summary(count, query) {
  if (count === 0) return `Nothing matches “${query}”.`;
  return count > PAGES_SHOWN ? `The best ${PAGES_SHOWN} of ${count} pages` : `${count} page${count > 1 ? 's' : ''}`;
}

function itemFor(page) {
  const sections = page.sub_results
    .filter(({ anchor }) => anchor && anchor.element !== 'h1')
    .sort((a, b) => b.locations.length - a.locations.length)
    .slice(0, SECTIONS_SHOWN);
  const opening = page.sub_results.find(({ anchor }) => !anchor || anchor.element === 'h1');
  const address = new URL(`.${page.raw_url}`, TOP).href;
  const item = document.createElement('li');
  item.append(
    linkTo(address, page.meta.title, (opening ?? (sections.length > 0 ? undefined : page))?.excerpt),
    ...sections.map(({ anchor, title, excerpt }) => linkTo(`${address}#${encodeURI(anchor.id)}`, title, excerpt)),
  );
  return item;
}

/** Only Pagefind's marks become elements: all else that it gives is the site's text. */
function linkTo(href, title, excerpt = '') {
  const element = (name, properties) => Object.assign(document.createElement(name), properties);
  const link = element('a', { href });
  const words = element('span');
  for (const [at, piece] of excerpt.split(/<\/?mark>/).entries()) {
    const textContent = piece.replaceAll('&lt;', '<').replaceAll('&gt;', '>');
    words.append(at % 2 === 1 ? element('mark', { textContent }) : textContent);
  }
  link.append(element('strong', { textContent: title }), ' ', words);
  return link;
}
