import { defineModule } from '../../pipeline/component.js';
import { declared, valuesIn } from '../request/declared.js';

export default defineModule({
  summary: 'Gives a value from its declaration, which lists them as `<values><key>value</key></values>`.',
  get: (key, context) => valuesIn(declared(context, 'values')[0]).get(key),
});
