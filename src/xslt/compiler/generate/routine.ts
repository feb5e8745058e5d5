import { outerScope, Unit } from '../../../xpath/unit.js';
import type { Element } from '../../../xml/tree.js';
import type { Invocation, Routine } from '../program.js';
import { runOnHeap } from '../runtime/recursion.js';
import { traced } from '../runtime/trace.js';
import { BodyWriter } from './instructions.js';

const PARAMETERS = 'run,out,node,position,size,params,rule';

/** A routine whose code is generated when it is first called: a run of DocBook calls a tenth of its templates. */
export function lazyRoutine(at: Element, label: string): Routine {
  const routine: Routine = {
    at,
    label,
    body: [],
    invoke: (...args) => (routine.invoke = compile(routine, false))(...args),
    start: (...args) => (routine.start = compile(routine, true))(...args),
  };
  return routine;
}

function compile<Result>(routine: Routine, yields: boolean): Invocation<Result> {
  const unit = new Unit();
  const writer = new BodyWriter(unit, routine.at);
  writer.body(routine.body, { ...outerScope(unit), yields, out: 'out', rule: 'rule' });
  const self = unit.constant(routine);
  const failure = unit.call(traced, 'error', 'run', self, `${unit.constant(writer.places)}[at]`);
  const onHeap = unit.call(runOnHeap, 'run', `${self}.start(${PARAMETERS})`);
  return unit.link(
    `function${yields ? '*' : ''}(${PARAMETERS}){${yields ? '' : `if(run.isDeep())return ${onHeap};`}` +
      `let at=0;try{run.enter();${yields ? 'run.checkNesting(out);' : ''}${writer.source()}}catch(error){throw ${failure}}finally{run.depth--}return ''}`,
  );
}
