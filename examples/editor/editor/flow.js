/* global cocoon, Form */
/* eslint no-unused-vars: off -- the sitemap calls list and edit */
cocoon.load('resource://org/apache/cocoon/forms/flow/javascript/Form.js');

/** The last state that was recorded for a page, and how often it has been saved. */
function recordOf(name) {
  var rows = cocoon.sources.readXml('cocoon:/sql/state', { name: name });
  var column = (local) => cocoon.xml.get(rows, `//*[local-name() = '${local}']`);
  return { state: column('state') || 'draft', saves: column('saves') };
}

function list(folder) {
  var files = cocoon.sources.list(folder).filter((file) => file.name.endsWith('.xml'));
  var pages = files.map(function (file) {
    var name = file.name.slice(0, -'.xml'.length);
    var title = cocoon.xml.get(cocoon.sources.readXml(folder + file.name), 'page/title');
    return { href: encodeURIComponent(name), title: title, ...recordOf(name) };
  });
  cocoon.sendPage('view/list', { pages: pages });
}

function edit(folder, name) {
  var uri = folder + name + '.xml';
  var page = cocoon.sources.readXml(uri);
  var form = new Form('editor/definition.xml');
  form.createBinding('editor/binding.xml');
  form.load(page);
  form.lookupWidget('state').value = recordOf(name).state;

  for (;;) {
    form.showForm('view/form');
    if (form.submitId === 'cancel') return cocoon.redirectTo('index.html');
    // A source that has been read again may be written again.
    if (form.submitId === 'overwrite') page = cocoon.sources.readXml(uri);
    form.save(page);
    try {
      cocoon.sources.write(uri, page);
      break;
    } catch (error) {
      if (error.status !== 409 && error.status !== 403) throw error;
      form.lookupWidget('notes').addMessage(error.message + '. What you typed is still here.');
      if (error.status === 409) form.applyMask('conflict');
    }
  }

  cocoon.processPipelineTo('sql/record', { name: name, state: form.lookupWidget('state').value });
  cocoon.redirectTo(encodeURIComponent(name) + '.html');
}
