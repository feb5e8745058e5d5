import type { Listing } from '../../pipeline/library.js';
import type { SubjectName } from '../request/subjects.js';

function stock(name: string, javaNames: readonly string[], load: Listing<'module'>['load']): Listing<'module'> {
  return { name, javaClasses: javaNames.map((one) => `org.apache.cocoon.components.modules.input.${one}`), load };
}

function over(subject: SubjectName): Listing<'module'>['load'] {
  return async () => ({ default: (await import('./subject.js')).subjectModule(subject) });
}

export const modules: readonly Listing<'module'>[] = [
  stock('global', ['GlobalInputModule'], () => import('./global.js')),
  stock('request', ['RequestModule'], () => import('./request.js')),
  stock('session', ['SessionModule'], () => import('./session.js')),
  stock('baselink', ['BaseLinkModule'], () => import('./baselink.js')),
  stock('request-param', ['RequestParameterModule'], over('request-parameter')),
  stock('raw-request-param', ['RawRequestParameterModule'], over('request-parameter')),
  stock('request-header', ['HeaderAttributeModule'], over('header')),
  stock('request-attr', ['RequestAttributeModule'], over('request-attribute')),
  stock('session-attr', ['SessionAttributeModule'], over('session-attribute')),
  stock('cookie', ['CookieModule'], over('cookie')),
  stock('system-property', ['SystemPropertyModule'], () => import('./system-property.js')),
  stock('cocoon-properties', ['SettingsInputModule'], () => import('./cocoon-properties.js')),
  stock('constant', ['StringConstantModule'], () => import('./constant.js')),
  stock('nullinput', ['NullInputModule'], () => import('./nullinput.js')),
  stock('date', ['DateInputModule'], () => import('./date.js')),
  stock('url-encode', ['URLEncodeModule'], () => import('./url-encode.js')),
  stock('url-decode', ['URLDecodeModule'], () => import('./url-decode.js')),
  stock('realpath', ['RealPathModule'], () => import('./realpath.js')),
  stock('contextpath', ['ContextPathModule'], () => import('./contextpath.js')),
  stock('locate', ['LocateResource'], () => import('./locate.js')),
  stock('defaults', ['DefaultsModule', 'DefaultsMetaModule'], () => import('./defaults.js')),
  stock('properties-file', ['PropertiesFileModule'], () => import('./properties-file.js')),
  stock('xml-file', ['XMLFileModule', 'XPathXMLFileModule'], () => import('./xml-file.js')),
  stock('jxpath', ['JXPathMetaModule'], () => import('./jxpath.js')),
  stock('chain', ['ChainMetaModule'], () => import('./chain.js')),
  stock('simplemap', ['SimpleMappingMetaModule'], () => import('./simplemap.js')),
  stock('flow-attribute', ['FlowAttributeModule'], () => import('./flow-attribute.js')),
  { name: 'flow-attr', load: () => import('./flow-attribute.js') },
  stock('flow-continuation', ['FlowContinuationModule'], () => import('./flow-continuation.js')),
  { name: 'source-version', load: () => import('./source-version.js') },
];
