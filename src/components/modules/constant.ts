import { defineModule } from '../../pipeline/component.js';

export default defineModule({ summary: 'Gives the key itself.', get: (key) => key });
