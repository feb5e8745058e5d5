import { defineSelector } from '../../pipeline/component.js';
import { attributeOf } from '../../xml/tree.js';
import { declared } from '../request/declared.js';

const STOCK = new Map([
  ['explorer', ['MSIE']],
  ['lynx', ['Lynx']],
  ['netscape', ['Mozilla']],
]);

export default defineSelector({
  summary:
    'Holds when the `User-Agent` header contains the text that the test names: `explorer`, `lynx`, `netscape`, ' +
    'or a `<browser name="…" useragent="…"/>` of its declaration. A build sends the header given with `-a`.',
  select(test, context) {
    const own = declared(context, 'browser').filter((browser) => attributeOf(browser, 'name') === test);
    const marks = context.config ? own.flatMap((browser) => attributeOf(browser, 'useragent') ?? []) : STOCK.get(test);
    return marks?.some((mark) => context.request.header('user-agent')?.includes(mark)) ?? false;
  },
});
