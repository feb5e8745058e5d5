import { defineTransformer } from '../../pipeline/component.js';
import { renderTemplate } from '../jx/render.js';

export default defineTransformer({ summary: 'Runs its input as a jx template.', transform: renderTemplate });
