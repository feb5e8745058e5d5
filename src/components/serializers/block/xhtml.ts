import { blockSerializer } from './variant.js';

export default blockSerializer('Writes XHTML with the settings of Apache Cocoon’s serializers block.', 'xhtml');
