import { defineAction } from '../pipeline/component.js';
import { projectOf, PROPERTIES } from './project.js';

const BUILT_IN = /^org\.apache\.forrest\.plugin\.(output\.pdf|input\.(projectInfo|simplifiedDocbook))$/;

/** Names, in one warning, the plugins that the project asks for and that have no equivalent. */
export const pluginCheck = defineAction({
  async act({ sources }) {
    const { plugins, home } = await projectOf(sources);
    const lacking = plugins.filter((name) => !BUILT_IN.test(name));
    if (lacking.length === 0) return undefined;
    const uri = home + PROPERTIES;
    const lines = (await sources.exists(uri)) ? (await sources.text(uri, 'ISO-8859-1')).split(/\r\n?|\n/) : [];
    const line = lines.findLastIndex((one) => /^\s*project\.required\.plugins\b/.test(one)) + 1;
    const subject = lacking.length === 1 ? `plugin ${lacking[0]} has` : `plugins ${lacking.join(', ')} have`;
    sources.warn({
      message: `the Forrest ${subject} no equivalent here`,
      location: line > 0 ? { uri, line } : undefined,
      hint: 'the rest of the site is built; take what you can do without out of project.required.plugins',
    });
    return undefined;
  },
});
