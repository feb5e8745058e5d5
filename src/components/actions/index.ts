import type { Listing } from '../../pipeline/library.js';

function stock(name: string, javaName: string, load: Listing<'action'>['load']): Listing<'action'> {
  return { name, javaClasses: [`org.apache.cocoon.acting.${javaName}Action`], load };
}

export const actions: readonly Listing<'action'>[] = [
  stock('request', 'RequestParam', () => import('./request.js')),
  stock('req-params', 'RequestParameterExists', () => import('./req-params.js')),
  stock('resource-exists', 'ResourceExists', () => import('./resource-exists.js')),
  stock('set-header', 'HttpHeader', () => import('./set-header.js')),
  stock('locale', 'Locale', () => import('./locale.js')),
  stock('input-module', 'InputModule', () => import('./input-module.js')),
  stock('setter', 'Setter', () => import('./setter.js')),
  stock('session-isvalid', 'SessionIsValid', () => import('./session-isvalid.js')),
  stock('session-invalidator', 'SessionInvalidator', () => import('./session-invalidator.js')),
  stock('session-propagator', 'SessionPropagator', () => import('./session-propagator.js')),
  stock('session-state', 'SessionState', () => import('./session-state.js')),
  stock('clear-cache', 'ClearCache', () => import('./nothing.js')),
  stock('clear-persistent-store', 'ClearPersistentStore', () => import('./nothing.js')),
  stock('set-encoding', 'SetCharacterEncoding', () => import('./nothing.js')),
  { name: 'xml-stylesheet', load: () => import('./xml-stylesheet.js') },
];
