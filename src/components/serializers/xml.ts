import { markupSerializer } from './markup.js';

export default markupSerializer('Writes XML.', 'xml', 'text/xml');
