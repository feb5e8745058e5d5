import { defineAction, srcOf } from '../../pipeline/component.js';
import { stylesheetOf } from '../formats/stylesheet-instruction.js';

export default defineAction({
  summary: 'Runs its children if the XML at `src` names an XSLT stylesheet with `<?xml-stylesheet?>`, and is no feed.',
  act: (context) => context.sources.sync((now) => (stylesheetOf(srcOf(context), now) === undefined ? undefined : {})),
});
