import { defineModule } from '../../pipeline/component.js';

export default defineModule({ summary: 'Has no values.', get: () => undefined });
