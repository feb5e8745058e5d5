import { defineModule } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { formatDate } from '../../format/date-format.js';

/** How Java writes a date that has no format. */
const PLAIN = 'EEE MMM dd HH:mm:ss zzz yyyy';

export default defineModule({
  summary:
    'Gives the time of the build, or `SOURCE_DATE_EPOCH`, in UTC. The key is a format such as `yyyy-MM-dd`; ' +
    'one that is not, such as `date`, gives the whole date and time.',
  params: { format: optional(text('The format, whatever the key.')) },
  get(key, { params, sources }) {
    const now = sources.clock();
    try {
      return formatDate(now, params.format ?? key);
    } catch {
      return formatDate(now, PLAIN);
    }
  },
});
