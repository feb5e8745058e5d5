/** Cocoon's pipelines for forms name these two. Our pages never make an Ajax request, so each has one answer. */
import { defineSelector, defineTransformer } from '../../pipeline/component.js';

export const browserUpdate = defineTransformer({ summary: 'Passes the whole page on.', transform: (input) => input });

export const ajaxRequest = defineSelector({ summary: 'Selects `false`.', select: (test) => test === 'false' });
