import { entryFor, fault } from '../environment.js';
import { Repeater, Row } from './repeater.js';
import { Widget, type Submission } from './widget.js';

/** A button. Unless it is a submit, the form is shown again without being validated. */
export class Action extends Widget {
  /** A button or an image sends its name only when it is pressed. */
  isPressed({ values }: Submission): boolean {
    return values(this.fullName).length + values(`${this.fullName}.x`).length > 0;
  }

  /** Whether pressing it would do anything. */
  get possible(): boolean {
    return true;
  }

  press(): void {
    const actionCommand = this.definition.attribute('command') ?? this.definition.attribute('action-command');
    // As in Cocoon, listeners see a row before it goes, and after it has come.
    const isFirst = !actionCommand?.startsWith('delete');
    if (isFirst) this.act();
    this.tell('on-action', { actionCommand });
    if (!isFirst) this.act();
  }

  performAction(): void {
    this.press();
  }

  protected act(): void {
    this.form.endProcessing(true);
  }
}

export class Submit extends Action {
  readonly validates = this.definition.attribute('validate') !== 'false';

  protected override act(): void {
    if (!this.validates) this.form.endProcessing(false);
  }
}

interface Command {
  possible(repeater: Repeater, index: number): boolean;
  run(repeater: Repeater, index: number, action: Action): void;
}

const hasRoom = ({ size, maxSize }: Repeater): boolean => size < maxSize;

/** The numbers of the rows whose `select` box is ticked, last first. */
function selected(repeater: Repeater, { definition }: Action): number[] {
  const select = definition.attribute('select') ?? repeater.definition.attribute('select') ?? 'select';
  return repeater.children.flatMap((row, at) => (row.find(select, definition.element).value ? at : [])).reverse();
}

const REPEATER_COMMANDS: Readonly<Record<string, Command>> = {
  'add-row': {
    possible: hasRoom,
    run(repeater, _, { definition }) {
      for (let left = definition.count('number-of-rows', 1); left > 0 && hasRoom(repeater); left--) repeater.addRow();
    },
  },
  'insert-rows': {
    possible: hasRoom,
    run(repeater, _, action) {
      const places = selected(repeater, action);
      for (const at of places.length > 0 ? places : [repeater.size]) {
        if (!hasRoom(repeater)) break;
        repeater.addRow(at);
      }
    },
  },
  'delete-rows': {
    possible: ({ size }) => size > 0,
    run: (repeater, _, action) => selected(repeater, action).forEach((at) => repeater.removeRow(at)),
  },
};

const ROW_COMMANDS: Readonly<Record<string, Command>> = {
  'add-after': { possible: hasRoom, run: (repeater, index) => repeater.addRow(index + 1) },
  delete: { possible: () => true, run: (repeater, index) => repeater.removeRow(index) },
  'move-up': { possible: (_, index) => index > 0, run: (repeater, index) => repeater.moveRowLeft(index) },
  'move-down': {
    possible: ({ size }, index) => index < size - 1,
    run: (repeater, index) => repeater.moveRowRight(index),
  },
};

/** A button that changes the rows of a repeater that it names, or of the one that it stands in. */
export class RepeaterAction extends Action {
  private readonly isInRow = this.definition.kind === 'row-action';
  private readonly command = entryFor(
    this.isInRow ? ROW_COMMANDS : REPEATER_COMMANDS,
    this.definition.attribute('action-command') ?? this.definition.needed('command'),
    'command',
    this.definition.element,
  );

  private target(): [Repeater, number] {
    const { definition } = this;
    let row = this.parent;
    while (row && !(row instanceof Row)) row = row.parent;
    const repeater = this.isInRow ? row?.parent : this.parent?.find(definition.needed('repeater'), definition.element);
    if (repeater instanceof Repeater) return [repeater, Number(row?.id)];
    throw fault(`"${this.id}" must ${this.isInRow ? 'stand in' : 'name'} a repeater`, definition.element);
  }

  override get possible(): boolean {
    const [repeater, index] = this.target();
    return repeater.combinedState === 'active' && this.command.possible(repeater, index);
  }

  protected override act(): void {
    super.act();
    if (this.possible) this.command.run(...this.target(), this);
  }
}
