import { defineModule, type Module } from '../../pipeline/component.js';
import { optional, text } from '../../pipeline/params.js';
import { subjects, type Subject, type SubjectName } from '../request/subjects.js';

const params = { parameter: optional(text('The name to ask for, whatever the key.')) };

export function subjectModule(name: SubjectName): Module<typeof params> {
  const subject: Subject = subjects[name];
  return defineModule({
    summary: `Gives ${subject.noun} by its name.`,
    params,
    get: (key, context) => subject.value(context.params.parameter ?? key, context),
  });
}
