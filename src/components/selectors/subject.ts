import { defineSelector, type Selector } from '../../pipeline/component.js';
import { attributeOf, textOf } from '../../xml/tree.js';
import { jakartaRegexp } from '../formats/jakarta-regexp.js';
import { namedValue, paramsFor, subjects, type Subject, type SubjectName } from '../request/subjects.js';
import { declared } from '../request/declared.js';

export function equalitySelector(name: SubjectName): Selector {
  const subject: Subject = subjects[name];
  return defineSelector({
    summary: `Holds when ${subject.noun} equals the test.`,
    params: paramsFor(subject),
    select: async (test, context) => (await namedValue(subject, context)) === test,
  });
}

export function regexpSelector(name: SubjectName): Selector {
  const subject: Subject = subjects[name];
  return defineSelector({
    summary:
      `Searches ${subject.noun} for the regular expression that the test names. ` +
      'Its declaration lists them as `<pattern name="…">expression</pattern>`.',
    params: paramsFor(subject),
    async select(test, context) {
      const pattern = declared(context, 'pattern').findLast((one) => attributeOf(one, 'name') === test);
      const value = await namedValue(subject, context);
      return pattern !== undefined && value !== undefined && jakartaRegexp(textOf(pattern).trim()).test(value);
    },
  });
}
