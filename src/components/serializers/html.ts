import { markupSerializer } from './markup.js';

export default markupSerializer('Writes HTML.', 'html', 'text/html');
