import { defineModule } from '../../pipeline/component.js';
import { readProperties, siteProperty } from '../../source/properties.js';
import { declaredFile } from './file-setting.js';

export default defineModule({
  summary: 'Gives a value from the Java properties file that its declaration names with `<file src="…"/>`.',
  async get(key, context) {
    const uri = await declaredFile(context);
    // The stock cocoon.xconf declares `cocoon-properties` with this file, which lies in Apache Cocoon's own jar.
    if (uri === 'resource://org/apache/cocoon/cocoon.properties') return siteProperty(key, context.sources);
    return (await readProperties(uri, context.sources)).get(key);
  },
});
