/* global cocoon */

/** Asks until one of the choices is taken, and gives its key. */
function ask(question, choices) {
  for (;;) {
    cocoon.sendPageAndWait('view/question', { question, choices: new Map(Object.entries(choices)) });
    const answer = cocoon.request.getParameter('is');
    if (Object.hasOwn(choices, answer)) return answer;
  }
}

// eslint-disable-next-line no-unused-vars -- the sitemap calls it
function guide() {
  const steps = [];
  const source = ask('What do you have?', { sitemap: 'A site with a sitemap', nothing: 'Nothing yet' });
  if (source === 'nothing') steps.push({ text: 'Start a site.', command: 'cocoon init' });
  else steps.push({ text: 'See what stands in the way.', command: 'cocoon check' });

  if (ask('What is next?', { writing: 'Writing pages', publishing: 'Publishing them' }) === 'writing') {
    steps.push({ text: 'Preview as you write.', command: 'cocoon serve --open' });
  } else {
    const place = ask('Where will the site be?', {
      root: 'At the root of a host',
      folder: 'In a folder, such as /docs/',
    });
    steps.push({ text: 'Build the files.', command: place === 'root' ? 'cocoon build' : 'cocoon build --base /docs/' });
  }
  cocoon.sendPage('view/plan', { steps });
}
