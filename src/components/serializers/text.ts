import { markupSerializer } from './markup.js';

export default markupSerializer('Writes the text alone, with no markup.', 'text');
