import t from 'tap';
import { buildSite } from '../support/build.js';
import { formFiles, NAMESPACES, openForm } from '../support/forms.js';

const field = (id, base, inside = '', attributes = '') =>
  `<fd:field id="${id}" ${attributes}><fd:datatype base="${base}"/>${inside}</fd:field>`;
const converted = (id, base, attributes, pattern) =>
  `<fd:field id="${id}"><fd:datatype base="${base}"><fd:convertor ${attributes}>${
    pattern ? `<fd:patterns><fd:pattern>${pattern}</fd:pattern></fd:patterns>` : ''
  }</fd:convertor></fd:datatype></fd:field>`;
const rules = (inside) => `<fd:validation>${inside}</fd:validation>`;
const on = (event, code) => `<fd:on-${event}><fd:javascript>${code}</fd:javascript></fd:on-${event}>`;
const list = (...values) =>
  `<fd:selection-list>${values.map((value) => `<fd:item value="${value}"/>`).join('')}</fd:selection-list>`;
const model = (page) => JSON.parse(page.text ?? page.error);
const names = (page) =>
  [...page.text.matchAll(/<(?:input|select|textarea)[^>]* name="([^"]*)"/g)].map(([, name]) => name);

t.test('text becomes values of each datatype, and what is no value is shown again with a message', async (t) => {
  const cases = {
    count: [field('count', 'integer'), '1,234', 1234, '1,5'],
    big: [field('big', 'long'), '-7', -7, '9007199254740993'],
    price: [converted('price', 'decimal', '', '#.00'), '1.5', 1.5, '1.5x'],
    share: [converted('share', 'double', 'variant="percent"'), '7%', 0.07, 'half'],
    initial: [field('initial', 'char'), 'é', 'é', 'ab'],
    day: [converted('day', 'date', '', 'dd/MM/yyyy'), '29/2/2024', '2024-02-29T00:00:00.000Z', '29/02/2023'],
    iso: [field('iso', 'date'), '2001-12-31', '2001-12-31T00:00:00.000Z', '2001-02-30'],
    long: [converted('long', 'date', 'style="long"'), 'July 21, 1969', '1969-07-21T00:00:00.000Z', 'July 32, 1969'],
  };
  const column = (at) => Object.fromEntries(Object.entries(cases).map(([id, row]) => [id, row[at]]));
  const page = await openForm(t, { widgets: Object.values(column(0)).join('') });
  const again = await page.post(column(3));
  t.same(Object.keys(again.errors), Object.keys(cases));
  t.equal(again.errors.day, 'Enter a date such as 31/12/2001.');
  for (const typed of Object.values(column(3))) t.match(again.text, `value="${typed}"`);
  t.notMatch(again.text, 'type="date"', 'a date control would drop the text');
  t.same(model(await again.post(column(1))), column(2));
});

t.test('numbers and dates follow the locale of the form', async (t) => {
  const page = await openForm(t, {
    widgets: field('n', 'decimal') + converted('d', 'date', 'style="long"'),
    script: `form.locale = 'de_DE'; var m = form.getModel(); m.n = 1.25; m.d = new Date('2020-03-01');
      form.showForm('view'); return JSON.stringify(m);`,
  });
  t.match(page.text, /value="1,25".*value="1. März 2020"/s);
  t.same(model(await page.post({ n: '1.000,5', d: '2. Mai 2021' })), { n: 1000.5, d: '2021-05-02T00:00:00.000Z' });
});

t.test('rules look at a value and at other widgets', async (t) => {
  const page = await openForm(t, {
    widgets: [
      field('low', 'long', '', 'required="true"'),
      field('high', 'long', rules('<fd:range min="low * 2 + 1"/>')),
      field('word', 'string', rules('<fd:length min="2" max="3"/>')),
      field(
        'same',
        'string',
        rules(
          '<fd:assert test="And(same = word, Not(IsNull(low)))"><fd:failmessage>No <b>match</b></fd:failmessage></fd:assert>',
        ),
      ),
      field('mail', 'string', rules('<fd:email/>')),
      field('code', 'string', rules('<fd:regexp pattern="a|b"/>')),
      field('card', 'string', rules('<fd:mod10/>')),
      field('born', 'date', rules('<fd:range max="Date(2000, 1, 1)"/>')),
      `<fd:multivaluefield id="pair">${list('x', 'y', 'z')}${rules('<fd:value-count exact="2"/>')}</fd:multivaluefield>`,
    ].join(''),
    more: rules(`<fd:javascript>if (widget.lookupWidget('low').value != 13) return true;
      widget.lookupWidget('low').setValidationError(
        new Packages.org.apache.cocoon.forms.validation.ValidationError('Unlucky', false));
      return false;</fd:javascript>`),
  });
  t.same((await page.post({ high: '1' })).errors, { low: 'Fill in this field.', pair: 'Choose exactly 2.' });
  const bad = { low: '13', high: '26', word: 'a', same: 'b', mail: 'a@b', code: 'ab', card: '41', born: '2000-01-02' };
  const again = await page.post({ ...bad, pair: ['x', 'unlisted'] });
  t.same(again.errors, {
    low: 'Unlucky',
    high: 'Enter 27 or more.',
    word: 'Use from 2 to 3 characters.',
    same: 'No <b>match</b>',
    mail: 'Enter an email address, such as name@example.org.',
    code: 'Enter text that matches a|b.',
    card: 'Check this number: its digits do not add up.',
    born: 'Enter 2000-01-01 or less.',
    pair: 'Choose one of the options.',
  });
  const good = { low: '12', word: 'bb', same: 'bb', mail: 'a@b.c', code: 'a', card: '42', born: '', pair: ['x', 'z'] };
  t.match(model(await again.post(good)), { high: 26, born: null, pair: ['x', 'z'] });
});

t.test('a catalogue named forms translates the built-in messages', async (t) => {
  const page = await openForm(t, {
    widgets: field('a', 'long', rules('<fd:range min="3"/>')) + field('b', 'string', '', 'required="true"'),
    stages: '<map:transform type="words"/>',
    components: `<map:transformers><map:transformer name="words" src="org.apache.cocoon.transformation.I18nTransformer">
      <catalogues default="forms"><catalogue id="forms" name="de" location="."/></catalogues></map:transformer></map:transformers>`,
    files: {
      'de.xml': '<catalogue><message key="validation.numeric.min">Mindestens {0}.</message></catalogue>',
    },
  });
  t.same((await page.post({ a: '1' })).errors, { a: 'Mindestens 3.', b: 'Fill in this field.' });
});

const ROWS = `<fd:repeater id="rows" initial-size="2" max-size="3"><fd:widgets>
    <fd:field id="v" required="true"><fd:label>Value</fd:label></fd:field><fd:booleanfield id="select"/>
    <fd:row-action id="up" command="move-up"/><fd:row-action id="after" command="add-after"/><fd:row-action id="drop" command="delete"/>
  </fd:widgets></fd:repeater>
  <fd:repeater-action id="add" command="add-row" repeater="rows" number-of-rows="5"/>
  <fd:repeater-action id="remove" command="delete-rows" repeater="rows" select="select"/>`;

t.test('actions change rows without validating, and each page can be answered again', async (t) => {
  const page = await openForm(t, { widgets: ROWS });
  const typed = { 'rows.0.v': 'a', 'rows.1.v': 'b' };
  const values = async (action, last = {}) =>
    model(await (await page.post({ ...typed, ...action })).post(last)).rows.map(({ v }) => v);
  t.same((await page.post({ add: 'x' })).errors, {});
  t.same(await values({ 'rows.1.up': 'x' }), ['b', 'a']);
  t.same(await values({ 'rows.0.up': 'x' }), ['a', 'b']);
  t.same(await values({ 'rows.0.drop.x': '3' }), ['b']);
  t.same(await values({ 'rows.0.after': 'x' }, { 'rows.1.v': 'c' }), ['a', 'c', 'b']);
  t.same(await values({ add: 'x' }, { 'rows.2.v': 'c' }), ['a', 'b', 'c']);
  t.same(await values({ remove: 'x', 'rows.1.select': 'true' }), ['a']);
});

t.test('a request cannot add rows, set what is not active, or press a hidden button', async (t) => {
  const fixed = (id, state) =>
    `<fd:field id="${id}" state="${state}"><fd:initial-value>kept</fd:initial-value></fd:field>`;
  const page = await openForm(t, {
    widgets: `${ROWS}${fixed('d', 'disabled')}${fixed('o', 'output')}${fixed('i', 'invisible')}
      <fd:output id="out"/><fd:group id="g" state="disabled"><fd:widgets>${fixed('inner', 'active')}</fd:widgets></fd:group>
      <fd:submit id="skip" validate="false" state="invisible"/>`,
  });
  for (const press of [{ skip: 'x' }, { forms_submit_id: 'skip' }]) t.ok((await page.post(press)).action);
  const rows = { 'rows.size': '1000000', 'rows.0.v': 'a', 'rows.1.v': 'b', 'rows.99999.v': 'c' };
  const result = model(await page.post({ ...rows, d: 'x', o: 'x', i: 'x', out: 'x', 'g.inner': 'x' }));
  t.match(result, { d: 'kept', o: 'kept', i: 'kept', out: null, g: { inner: 'kept' } });
  t.equal(result.rows.length, 2);
});

t.test('events come after all widgets are read, and a submit may skip validation', async (t) => {
  const note = (text) => `viewData.log.push(${text})`;
  const page = await openForm(t, {
    more: on('processing-phase', note('event.phase')),
    widgets: `${field('a', 'long', on('value-changed', note(`event.oldValue + '>' + event.getNewValue() + ' ' + widget.lookupWidget('../b').value`)))}
      ${field('b', 'string', '', 'required="true"')}<fd:messages id="notes"/>
      <fd:action id="go">${on('action', `event.source.lookupWidget('../notes').addMessage('Went &lt;far>')`)}</fd:action>
      <fd:submit id="cancel" validate="false"/>`,
    script: `var log = []; form.showForm('view', { log: log }); return [log, form.submitId, form.isValid].join('|');`,
  });
  const phases = 'Processing initialize,null>1 B,Read from request';
  t.equal((await page.post({ a: '1', b: 'B' })).text, `${phases},Validate||true`);
  t.equal((await page.post({ cancel: 'x' })).text, 'Processing initialize,Read from request|cancel|false');
  const went = await page.post({ go: 'x' });
  t.match(went.text, '<p>Went &lt;far&gt;</p>');
  t.notMatch((await went.post({})).text, 'Went');
});

t.test('a list comes from a source, from the view’s data, or from a listener', async (t) => {
  const page = await openForm(t, {
    widgets: `<fd:field id="a"><fd:selection-list src="list.xml"/>
        ${on('value-changed', `widget.lookupWidget('../c').setSelectionList([{ value: widget.value + '1', label: 'One' }])`)}</fd:field>
      ${field('b', 'long', '<fd:selection-list type="flow-jxpath" list-path="all" value-path="n" label-path="text"/>')}${field('c', 'string')}`,
    script: `form.showForm('view', { all: [{ n: 4, text: 'Four' }] }); return JSON.stringify(form.getModel());`,
    files: {
      'list.xml': `<fd:selection-list ${NAMESPACES}><fd:item value="x"><fd:label>Ex</fd:label></fd:item></fd:selection-list>`,
    },
  });
  t.match(page.text, /<option value="x">Ex<.*name="forms_submit_id" value="a">Update<.*<option value="4">Four</s);
  const updated = await page.post({ a: 'x', forms_submit_id: 'a' });
  t.match(updated.text, '<option value="x1">One<');
  t.same(model(await updated.post({ b: '4', c: 'x1' })), { a: 'x', b: 4, c: 'x1' });
});

t.test('an aggregate field splits its text, and combines its parts', async (t) => {
  const page = await openForm(t, {
    widgets: `<fd:aggregatefield id="span">
      <fd:split pattern="(\\d+)-(\\d+)"><fd:map group="1" field="from"/><fd:map group="2" field="to"/></fd:split>
      <fd:combine expression='Concat(from, "-", to)'/>
      <fd:widgets>${field('from', 'long')}${field('to', 'long', rules('<fd:range min="from"/>'))}</fd:widgets>
    </fd:aggregatefield><fd:calculatedfield id="size"><fd:value eval="{span/to} - span.from"/></fd:calculatedfield>`,
  });
  t.match((await page.post({ span: '1 to 2' })).errors.span, 'Enter text that matches');
  t.same((await page.post({ span: '5-2' })).errors, { span: 'Enter 5 or more.' });
  t.same(model(await page.post({ span: '1-4' })), { span: '1-4', size: 3 });
  t.same(model(await page.post({ 'span.from': '2', 'span.to': '9' })), { span: '2-9', size: 7 });
});

t.test('an upload stays while the form is shown again, and its type is checked', async (t) => {
  const page = await openForm(t, {
    widgets: `<fd:upload id="u" required="true" mime-types="image/*"/>${field('a', 'long')}`,
    script: `form.showForm('view'); var file = form.lookupWidget('u').value; return file.getUploadName() + file.size;`,
  });
  const file = (mimeType) => ({ u: { fileName: 'a.png', mimeType, bytes: new Uint8Array(3) } });
  t.match(page.text, 'enctype="multipart/form-data"');
  t.same((await page.post({}, file('text/html'))).errors, { u: 'Choose a file of the type image/*.' });
  const again = await page.post({ a: 'x' }, file('image/png'));
  t.equal((await again.post({ a: '1' })).text, 'a.png3');
  t.same((await (await again.post({ forms_submit_id: 'u' })).post({ a: '1' })).errors, { u: 'Fill in this field.' });
});

t.test('types are extended and imported, and masks set states', async (t) => {
  const page = await openForm(t, {
    widgets: `<fd:import prefix="lib" uri="lib/types.xml"/>
      <fd:widget defines="short" extends="lib:word">${rules('<fd:length max="2"/>')}</fd:widget>
      <fd:widget id="a" extends="short"/><fd:field id="b" extends="lib.word" required="false"/>
      <fd:expand id="lib:note"/><fd:new id="lib:pair"/>`,
    more: '<fd:mask id="m"><fd:widget id="x" mode="read"/><fd:widget id="y" exist="false"/></fd:mask>',
    script: `form.getModel().y = 'gone'; form.applyMask('m'); form.showForm('view'); return JSON.stringify(form.getModel());`,
    files: {
      'lib/types.xml': `<fd:library ${NAMESPACES}><fd:widgets>
        <fd:field defines="word" required="true">${rules('<fd:regexp pattern="\\w+"/>')}</fd:field><fd:field id="note"/>
        <fd:class id="pair"><fd:widgets><fd:field id="x"/><fd:field id="y"/></fd:widgets></fd:class></fd:widgets></fd:library>`,
    },
  });
  t.same(names(page), ['a', 'b', 'note']);
  t.same((await page.post({})).errors, { a: 'Fill in this field.' });
  t.match((await page.post({ a: 'abc', b: '?' })).errors, { a: /at most 2/, b: /matches/ });
  t.same(model(await page.post({ a: 'ab', x: 'no' })), { a: 'ab', b: null, note: null, x: null, y: null });
});

const CASES = `${field('kind', 'string', list('text', 'more'))}
  <fd:union id="u" case="kind"><fd:widgets>${field('text', 'string', '', 'required="true"')}
    <fd:group id="more"><fd:widgets><fd:new id="node"/></fd:widgets></fd:group></fd:widgets></fd:union>`;

for (const view of ['transformer', 'macros']) {
  t.test(`through the ${view}, a union holds its own type, and only its case counts`, async (t) => {
    const page = await openForm(t, {
      view,
      widgets: `<fd:class id="node"><fd:widgets>${CASES}</fd:widgets></fd:class><fd:new id="node"/>`,
      template: `<ft:class id="node"><ft:widget id="kind"/><ft:union id="u"><ft:case id="text"><ft:widget id="text"/></ft:case>
        <ft:case id="more"><ft:group id="more"><ft:new id="node"/></ft:group></ft:case></ft:union></ft:class><ft:new id="node"/>`,
    });
    t.same(names(page), ['kind']);
    const deeper = await page.post({ kind: 'more', forms_submit_id: 'kind' });
    const again = await deeper.post({ 'u.more.kind': 'text' });
    t.same(again.errors, { 'u.more.u.text': 'Fill in this field.' });
    t.same(model(await again.post({ 'u.more.u.text': 'x' })).u, { more: { kind: 'text', u: { text: 'x' } } });
  });

  t.test(`through the ${view}, a template lays out rows and labels, and typed text stays text`, async (t) => {
    const page = await openForm(t, {
      view,
      widgets: `${ROWS}<fd:field id="t"><fd:label>Tee</fd:label></fd:field>`,
      template: `<b><ft:repeater-widget-label id="rows" widget-id="v"/></b>
        <ft:repeater id="rows"><ft:repeater-rows><ft:widget id="v" size="3"/></ft:repeater-rows></ft:repeater>
        <ft:widget-label id="t"/><ft:widget id="t"><fi:styling type="textarea"/></ft:widget>
        <ft:choose path="rows/0/v"><ft:when value="a">is a</ft:when><ft:when value="b">is b</ft:when></ft:choose>`,
    });
    const again = await page.post({ 'rows.0.v': 'b', t: '</textarea><script>${1 + 1}#{2}' });
    t.match(again.text, /<b>Value<\/b>.*aria-label="Value"[^>]* size="3".*<label[^>]* for="t:input">Tee</s);
    t.match(again.text, '>&lt;/textarea&gt;&lt;script&gt;${1 + 1}#{2}</textarea>');
    t.same(again.text.match(/is [ab]/g), ['is b']);
    t.notMatch(again.text, 'xmlns');
  });

  t.test(`through the ${view}, a wrong id is reported at its line`, async (t) => {
    const page = await openForm(t, { view, widgets: '<fd:field id="title"/>', template: '\n<ft:widget id="titel"/>' });
    t.equal(page.error, 'template.xml:3 the form has no widget "titel"; did you mean "title"?');
  });
}

t.test('the cases of a choice share widgets', async (t) => {
  const page = await openForm(t, {
    widgets: `${field('age', 'long')}<fd:choice id="c">${field('name', 'string')}
      <fd:case id="child" expr="age &lt; 18"><fd:ref id="name"/>${field('parent', 'string', '', 'required="true"')}</fd:case>
      <fd:default><fd:ref id="name"/></fd:default></fd:choice>`,
  });
  t.same(names(page), ['age', 'c.name']);
  const child = await page.post({ age: '9', 'c.name': 'Al' });
  t.same(child.errors, { 'c.parent': 'Fill in this field.' });
  t.same(model(await child.post({ age: '19' })), { age: 19, c: { name: 'Al' } });
});

t.test('a fault in a definition names its line and cause', async (t) => {
  const faults = {
    '<fd:feild id="a"/>': 'there is no widget "feild"; did you mean "field"?',
    '<fd:field id="a"/><fd:field id="a"/>': 'two widgets have the id "a"',
    '<fd:field id="a" defines="t" extends="t"/>': 'the type "t" extends itself',
    '<fd:field id="a" extends="none"/>': 'no type is named "none"',
    [field('a', 'int')]: 'there is no datatype "int"',
    [field('a', 'long', rules('<fd:range min="1 +"/>'))]: 'the expression "1 +" ends too soon',
    [field('a', 'long', list('x'))]: 'the item "x" must be a whole number',
    [field('a', 'long', on('create', 'missing()'))]: 'missing is not defined',
    '<fd:group id="a" defines="t"><fd:widgets><fd:group id="b" extends="t"/></fd:widgets></fd:group>':
      '"b" holds itself',
  };
  for (const [widgets, message] of Object.entries(faults)) {
    t.match((await openForm(t, { widgets: `\n${widgets}` })).error, `form.xml:2 ${message}`);
  }
});

t.test('Java in a definition is left out with a warning', async (t) => {
  const page = await openForm(t, { widgets: field('a', 'string', rules('<fd:java class="x.Check"/>')) });
  t.match(page.warnings, [/form.xml:1: the validator x.Check is Java, and is left out/]);
  t.same(model(await page.post({ a: 'v' })), { a: 'v' });
});

t.test('the Java that old scripts use for values has stand-ins, and other Java fails', async (t) => {
  const page = await openForm(t, {
    widgets: field('n', 'long') + '<fd:multivaluefield id="all"/>',
    script: `importClass(org.apache.cocoon.forms.formmodel.WidgetState);
      var all = new java.util.ArrayList(), n = form.lookupWidget('n');
      all.add('abc');
      form.getModel().all = all;
      n.setValue(new java.lang.Long(all.get(0).length() + (1.5).intValue()));
      n.setState(WidgetState.OUTPUT);
      return n.state + JSON.stringify(form.getModel());`,
  });
  t.equal(page.text, 'output{"n":4,"all":["abc"]}');
  t.match((await openForm(t, { widgets: '', script: 'new java.io.File("x");' })).error, 'calls Java (java.io.File)');
});

t.test('a reload submits nothing, and so a build of a form ends', async (t) => {
  const options = { widgets: '<fd:booleanfield id="b"><fd:initial-value>true</fd:initial-value></fd:booleanfield>' };
  const page = await openForm(t, options);
  t.equal((await page.reload()).text, page.text);
  const { out } = await buildSite(t, formFiles(options), { uris: ['start'] });
  t.equal(Object.keys(out).length, 2);
});

/** Loads `data` through a binding, and after the form gives the saved source or object. */
function bound(t, widgets, binding, data) {
  const isXml = typeof data === 'string';
  return openForm(t, {
    widgets,
    script: `var data = ${isXml ? 'cocoon.sources.readXml("data.xml")' : JSON.stringify(data)};
      form.createBinding('binding.xml'); form.load(data); form.showForm('view'); form.save(data);
      return ${isXml ? 'cocoon.processPipelineTo("xml", { data: data })' : 'JSON.stringify(data)'};`,
    files: {
      'binding.xml': `<fb:context ${NAMESPACES} path="${isXml ? '*' : '.'}">${binding}</fb:context>`,
      'data.xml': String(data),
    },
  });
}

t.test('saving changes only the values that changed, and makes what is missing', async (t) => {
  const data = `<r>
  <!-- note -->
  <n>007</n>
  <p> some <b>bold</b> text </p>
  <t>old<!--inner--></t>
  <day>someday</day>
  <ro>stays</ro>
  <tags>
    <tag by="me">x</tag>
    <tag>y</tag>
  </tags>
</r>`;
  const page = await bound(
    t,
    `${field('n', 'long')}${['p', 't', 'ro', 'new', 'unused'].map((id) => field(id, 'string')).join('')}${field('day', 'date')}
      <fd:booleanfield id="flag"/><fd:multivaluefield id="tags"/>`,
    `<fb:value id="n" path="n"/><fb:value id="p" path="p"/><fb:value id="ro" path="ro" direction="load"/>
      <fb:value id="t" path="t"><fb:on-update><fb:set-attribute name="changed" value="yes"/></fb:on-update></fb:value>
      <fb:value id="day" path="day"><fd:convertor datatype="date"><fd:patterns><fd:pattern>d.M.yyyy</fd:pattern></fd:patterns></fd:convertor></fb:value>
      <fb:context path="meta"><fb:value id="new" path="new/@v"/></fb:context>
      <fb:context path="never"><fb:value id="unused" path="x"/><fb:value id="flag" path="@flag"/></fb:context>
      <fb:multi-value id="tags" parent-path="tags" row-path="tag"/>`,
    data,
  );
  const typed = { n: '7', p: ' some bold text ', t: '<a> & b', ro: 'x', new: '"', unused: '', tags: ['x', 'z', ''] };
  const again = await page.post({ ...typed, day: 'someday' });
  t.same(Object.keys(again.errors), ['day'], 'what the source holds that is no value is shown to be put right');
  const expected = data
    .replace('<t>old', '<t changed="yes">&lt;a&gt; &amp; b')
    .replace('someday', '2.1.2020')
    .replace('>y<', '>z<')
    .replace('</r>', '  <meta>\n    <new v="&quot;"/>\n  </meta>\n</r>');
  t.equal((await again.post({ ...typed, day: '2020-01-02' })).text, expected);
});

t.test('rows keep their nodes when they move, and are inserted and deleted as the binding says', async (t) => {
  const binding = (onDelete) => `<fb:repeater id="rows" parent-path="." row-path="row">
    <fb:identity><fb:value id="key" path="@key" direction="load"/></fb:identity>
    <fb:on-bind><fb:value id="v" path="v"/><fb:javascript path="@key" direction="save"><fb:save-form>
      if (jxpathPointer.getValue() == '') jxpathPointer.setValue(+jxpathContext.getValue('../preceding-sibling::row/@key') + 1);
    </fb:save-form></fb:javascript></fb:on-bind>
    <fb:on-insert-row><fb:insert-node><row key="" new="yes"/></fb:insert-node></fb:on-insert-row>
    <fb:on-delete-row>${onDelete}</fb:on-delete-row></fb:repeater>`;
  const lines = (...rows) => `<r>\n${[...rows, '<end/>'].map((row) => `\t${row}\n`).join('')}</r>`;
  const [a, b] = ['<row key="1"><v>a</v><own/></row>', '<row key="2"><v>b</v></row>'];
  const widgets = ROWS.replace('<fd:widgets>', '<fd:widgets><fd:output id="key"/>');
  const open = (onDelete) => bound(t, widgets, binding(onDelete), lines(a, b));
  const page = await open('<fb:delete-node/>');
  const saved = async (from, action, last = {}) => (await (await from.post({ [action]: 'x' })).post(last)).text;
  t.equal(await saved(page, 'rows.1.up'), lines(b, a));
  t.equal(await saved(page, 'rows.0.drop'), lines(b));
  t.equal(
    await saved(page, 'rows.0.after', { 'rows.1.v': 'c' }),
    lines(a, '<row key="3" new="yes">\n\t\t<v>c</v>\n\t</row>', b),
  );
  const marking = await open('<fb:set-attribute name="gone" value="yes"/>');
  t.equal(await saved(marking, 'rows.1.drop'), lines(a, b.replace('>', ' gone="yes">')));
});

t.test('plain objects are bound with typed values, and keep their other properties', async (t) => {
  const page = await bound(
    t,
    `${field('n', 'long')}<fd:multivaluefield id="tags"/>${ROWS}`,
    `<fb:value id="n" path="deep/n"/><fb:multi-value id="tags" row-path="tags"/>
      <fb:simple-repeater id="rows" parent-path="." row-path="items"><fb:value id="v" path="v"/></fb:simple-repeater>`,
    {
      other: 1,
      tags: ['x'],
      items: [
        { v: 'a', own: 1 },
        { v: 'b', own: 2 },
      ],
    },
  );
  const moved = await (await page.post({ 'rows.0.drop': 'x' })).post({ add: 'x' });
  t.same(model(await moved.post({ n: '5', tags: ['y', 'x'], 'rows.1.v': 'c', 'rows.2.v': 'd' })), {
    other: 1,
    tags: ['y', 'x'],
    items: [{ v: 'b', own: 2 }, { v: 'c' }, { v: 'd' }],
    deep: { n: 5 },
  });
});

t.test('a widget’s attribute may be empty, and a binding’s locale may have a variant', async (t) => {
  const page = await openForm(t, {
    widgets: field('n', 'decimal', '<fd:attributes><fd:attribute name="a" value=""/></fd:attributes>'),
    script: `form.createBinding('binding.xml'); form.load({ n: '1,5' }); return form.getChild('n').value;`,
    files: {
      'binding.xml': `<fb:context ${NAMESPACES}><fb:value id="n" path="n"><fd:convertor datatype="decimal" locale="de_DE_EURO"/></fb:value></fb:context>`,
    },
  });
  t.equal(page.text ?? page.error, '1.5');
});
