import { blockSerializer } from './variant.js';

export default blockSerializer('Writes HTML with the settings of Apache Cocoon’s serializers block.', 'html');
