import { compileJXPath } from '../../jxpath/index.js';
import { defineModule } from '../../pipeline/component.js';
import { flowViewOf } from '../../pipeline/flow-view.js';

export default defineModule({
  summary: 'The data that a flow gave to its page, by a JXPath.',
  get: (path, { request }) => compileJXPath(path).string(flowViewOf(request)?.data) || undefined,
});
