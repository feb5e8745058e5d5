import { markupSerializer } from './markup.js';

export default markupSerializer('Writes HTML: `html` with the doctype of HTML 4.01, and `html5` with today’s.', 'html');
