import { blockSerializer } from './variant.js';

export default blockSerializer('Writes XML with the settings of Apache Cocoon’s serializers block.', 'xml');
