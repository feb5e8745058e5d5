import t from 'tap';
import { articleOf, buildForrest, failuresOf, siteOf, valuesOf, withDoctype, xdoc } from '../support/forrest.js';

const section = (title, content = '') => `<section><title>${title}</title>${content}</section>`;
const twice = section('Use', '<table><tr><td>a</td></tr></table><source>b</source>') + section('Use');

const sources = {
  anchors: xdoc('A', section(' Step 1: C++ &amp; café ') + '<section id="own"><title>Own</title></section>'),
  twice2: xdoc('T', twice),
  twice1: xdoc('T', twice, '1.2'),
  old: xdoc('Old', '<s1 title="First"><p><fork href="index.html">new</fork></p><sl><li>x</li></sl></s1>', '1.0'),
  entities: xdoc('E', '<p>&copy;&mdash;&agr; &for; &product;</p><xi:include href="part.xml"/>'),
  blocks: xdoc(
    '&lt;b>Blocks',
    '<warning label="Mind">It &lt;bites></warning><source>\n    if (a &lt; b)\n      go();\n  </source>' +
      '<p><img src="images/rss.png" alt="feed"/></p>',
  ),
  faq: withDoctype(
    'FAQ V2.0',
    'faqs',
    '<faqs><title>Asked</title><faqsection id="all"><title>All</title>' +
      '<faq><question>Why?</question><answer>Because.</answer></faq></faqsection></faqs>',
  ),
  howto: withDoctype(
    'How-to V2.0',
    'howto',
    '<howto><header><title>How</title></header><steps title="The steps"><p>Go.</p></steps>' +
      '<faqs id="faqs"><faq id="q"><question>Is it so?</question><answer>Yes.</answer></faq></faqs></howto>',
  ),
  docbook:
    '<article><title>Book</title><section id="s"><title>Part</title>' +
    '<para>See <xref linkend="s"/>, <literal>x</literal>.</para></section></article>',
};

const report = await buildForrest(t, {
  ...Object.fromEntries(Object.entries(sources).map(([page, xml]) => [`@${page}.xml`, xml])),
  '@part.xml': section('Included'),
  '@plain.ihtml': '<title>Plain</title><p>Lead<h1>Big\n  news</h1><p>One<h2><font>Small</font></h2><p>Two<h1>Next</h1>',
  '@notes.txt': 'a < b',
  '@site.xml': siteOf(...Object.keys(sources), 'plain', 'notes', 'changes', 'todo', 'releaseNotes_2', 'wholesite'),
  'forrest.properties': 'project.bugtracking-url=https://bugs.example.org/',
  'src/documentation/resources/schema/catalog.xcat':
    '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">' +
    '<public publicId="-//Apache Forrest//ENTITIES Symbols Project v1.0//EN" uri="ours.ent"/></catalog>',
  'src/documentation/resources/schema/ours.ent': '<!ENTITY product "Loom">',
  'status.xml': `<status><developers><person id="ab" name="A B"/></developers>
    <todo><actions priority="high"><action context="code" dev="ab">Weave.</action></actions></todo>
    <changes>
      <release version="2" date="2005">
        <action dev="ab" type="fix" context="code" fixes-bug="7, 8" importance="high">Mend &lt;b>.</action>
        <action dev="ab" type="add" context="code">Trim.</action>
      </release>
      <release version="1" date="2004"><action dev="ab" type="add">Start.</action></release>
    </changes></status>`,
});
const article = (page) => articleOf(report.out[`${page}.html`]);
const ids = (page) => valuesOf('id', article(page));

t.test('every kind of source builds with no fault', async (t) => {
  t.same(failuresOf(report), []);
  t.same(report.warnings, []);
});

t.test('a section is found by its form-encoded title, whether or not a link decodes it', async (t) => {
  t.same(ids('anchors'), ['Step+1%3A+C%2B%2B+%26+caf%C3%A9', 'Step+1:+C+++&amp;+café', 'own']);
});

t.test('a repeated title gets the number that Xalan gives its section, with the defaults of the DTD', async (t) => {
  // Before it come the document, 10 elements, 4 texts, 3 defaults, 1 id and the xml namespace: 20 nodes.
  t.same(ids('twice1'), ['Use', 'Use-N10014']);
  t.same(ids('twice2'), ['Use', 'Use-N10014', 'Use-N10015'], 'document 2.0 has the ids of Forrest 0.8 and 0.9');
});

t.test('document 1.0 becomes sections, lists and links', async (t) => {
  t.match(article('old'), '<h2 id="First">First');
  t.match(article('old'), '<a target="_blank" href="index.html">new</a></p><ul><li>x</li></ul>');
});

t.test('the entities of the DTDs and of the project resolve, and XInclude needs no declaration', async (t) => {
  t.match(article('entities'), /<p>(©|&copy;)(—|&mdash;)(α|&alpha;) Apache Forrest Loom<\/p>/);
  t.same(ids('entities'), ['Included']);
  t.notOk(report.out['part.html'], 'what nothing links to is not published');
});

t.test('titles, notes and code stay text, and a picture of a Forrest skin gives way to its text', async (t) => {
  t.match(article('blocks'), '<h1>&lt;b&gt;Blocks</h1>');
  t.match(article('blocks'), '<p class="admonition-title">Mind</p><p>It &lt;bites&gt;</p>');
  t.match(article('blocks'), '<code>if (a &lt; b)\n  go();</code>');
  t.match(article('blocks'), '<p>feed</p>');
  t.match(article('notes'), '<code>a &lt; b</code>');
});

t.test('a FAQ is numbered, and a question with no id has the anchor that Forrest makes up', async (t) => {
  t.same(ids('faq'), ['Questions', 'all', 'faq-N10008']);
  t.match(article('faq'), /<h1>Asked.*1\. All.*1\.1\. Why\?.*<p>Because\.<\/p>/);
});

t.test('a how-to has a section for each part', async (t) => {
  t.same(ids('howto'), ['The-steps', 'faqs', '1+Is+it+so%3F', '1+Is+it+so?', 'q']);
});

t.test('the headings of an HTML source start nested sections', async (t) => {
  t.match(article('plain'), /<h1>Plain<\/h1><p>Lead.*<h2 id="Big\+news">.*One.*<h3 id="Small">.*Two.*<h2 id="Next">/s);
});

t.test('Simplified DocBook keeps its ids and cross-references', async (t) => {
  t.match(article('docbook'), /<h2 id="s">Part.*<p>See <a href="#s">Part<\/a>, <code>x<\/code>\.<\/p>/);
});

t.test('status.xml gives the changes, release notes, a to-do list and a feed', async (t) => {
  const releases = ['version_2', 'code_2', 'contributors_2', 'version_1', 'contributors_1'];
  t.same(ids('changes'), ['introduction', ...releases, 'all-committers']);
  t.match(article('changes'), /Trim\..*Mend &lt;b&gt;\..*href="https:\/\/bugs\.example\.org\/8"/);
  t.match(article('releaseNotes_2'), 'Mend');
  t.notMatch(article('releaseNotes_2'), 'Trim');
  t.notMatch(article('changes_2'), 'Start.');
  t.match(article('todo'), /<h2 id="high">.*Weave\./);
  t.match(String(report.out['changes.rss']), '<description>Mend &amp;lt;b&gt;.</description>');
  t.notMatch(String(report.out['changes.rss']), 'Start.');
});

t.test('the whole site is one page, whose links stay inside it', async (t) => {
  t.match(article('wholesite'), /id="anchors\.html".*id="anchors\.html#own".*id="docbook\.html"/s);
  t.match(article('wholesite'), 'href="#docbook.html#s"');
});
