export { AttributeRules } from './attribute-rules.js';
export { readDoctype } from './doctype.js';
export { Dtd } from './dtd.js';
export { GeneralEntities, type EntityContent } from './general-entities.js';
