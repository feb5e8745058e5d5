import { compileJXPath } from '../../jxpath/index.js';
import { defineModule } from '../../pipeline/component.js';
import { flowViewOf } from '../../pipeline/flow-view.js';

export default defineModule({
  summary: 'The continuation of the page that a flow sent, by a JXPath.',
  get: (path, { request }) => compileJXPath(path).string(flowViewOf(request)?.continuation) || undefined,
});
