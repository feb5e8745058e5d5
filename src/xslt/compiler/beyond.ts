import { SiteError } from '../../diagnostic/site-error.js';

/** Thrown while compiling a stylesheet that needs more than XSLT 1.0, so that another engine can be given it. */
export class BeyondVersion1 extends SiteError {}
