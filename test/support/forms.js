import { admitVisitor } from '../../dist/pipeline/visitor.js';
import { openSite, sitemapOf } from './site.js';

const FORMS = 'http://apache.org/cocoon/forms/1.0';
const RESOURCES = 'resource://org/apache/cocoon/forms';
export const NAMESPACES = `xmlns:fd="${FORMS}#definition" xmlns:fb="${FORMS}#binding" xmlns:ft="${FORMS}#template" xmlns:fi="${FORMS}#instance"`;

const VIEWS = {
  generator:
    '<map:generate type="forms"><map:parameter name="form-action" value="{flow-continuation:id}.next"/></map:generate>',
  transformer: '<map:generate src="template.xml"/><map:transform type="forms"/>',
  macros: '<map:generate type="jx" src="template.xml"/>',
};

/** The files of a site with one form. `script` runs with it as `form`, and what it returns is the last page. */
export function formFiles({ widgets, more = '', template, view = template ? 'transformer' : 'generator', ...rest }) {
  const {
    script = 'form.showForm("view"); return JSON.stringify(form.getModel());',
    components = '',
    stages = '',
    files,
  } = rest;
  const macros = view === 'macros' ? `<jx:import uri="${RESOURCES}/generation/jx-macros.xml"/>` : '';
  return {
    'sitemap.xmap': sitemapOf(`<map:components>${components}</map:components>
      <map:flow><map:script src="flow.js"/></map:flow><map:pipelines><map:pipeline>
      <map:match pattern="start">
        <map:call function="handleForm">
          <map:parameter name="function" value="main"/><map:parameter name="definitionURI" value="form.xml"/>
        </map:call>
      </map:match>
      <map:match pattern="*.next"><map:call continuation="{1}"/></map:match>
      <map:match pattern="view">
        ${VIEWS[view]}
        ${stages}<map:transform src="${RESOURCES}/resources/forms-styling.xsl"/><map:serialize type="html5"/>
      </map:match>
      <map:match pattern="xml">
        <map:generate type="jx" src="data.jx"/>
        <map:serialize type="xml"><map:parameter name="omit-xml-declaration" value="yes"/></map:serialize>
      </map:match>
      <map:match pattern="end"><map:generate type="jx" src="end.jx"/><map:serialize type="text"/></map:match>
    </map:pipeline></map:pipelines>`),
    'flow.js': `cocoon.load('${RESOURCES}/flow/javascript/Form.js');
      function main(form) { cocoon.sendPage('end', { result: (function () { ${script} })() }); }`,
    'form.xml': `<fd:form ${NAMESPACES}>${more}<fd:widgets>${widgets}</fd:widgets></fd:form>`,
    'template.xml': `<html lang="en" ${NAMESPACES} xmlns:jx="http://apache.org/cocoon/templates/jx/1.0">${macros}
      <head><title>Form</title></head><body><main><h1>Form</h1><ft:form-template action="#{$cocoon/continuation/id}.next">${template}</ft:form-template></main></body></html>`,
    'data.jx': '<out xmlns="http://apache.org/cocoon/templates/jx/1.0" value="${data}"/>',
    'end.jx': '<p>${result}</p>',
    ...files,
  };
}

/** Shows such a form. A page has `errors` by widget, and `post(fields, uploads)`, which answers it. */
export function openForm(t, options) {
  const get = openSite(t, formFiles(options));
  const server = {};
  const visit = async (uri, request, uploads = {}) => {
    const attributes = new Map();
    admitVisitor(attributes, { server, uploads: new Map(Object.entries(uploads)), refusal: { message: 'no' } });
    const page = await get(uri, { ...request, attributes });
    const action = /action="([^"]*)"/.exec(page.text)?.[1];
    const errors = [...(page.text ?? '').matchAll(/id="([^"]*):error">(.*?)<\/span>/g)].map((found) => found.slice(1));
    const post = (fields, files) => {
      const form = Object.entries(fields).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
      return visit(action, { method: 'POST', form }, files);
    };
    return { ...page, action, errors: Object.fromEntries(errors), post, reload: () => visit(action) };
  };
  return visit('start');
}
