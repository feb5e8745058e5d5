/** The instructions whose effects go to the session, not to the console or the disk. */
import { buildTree } from '../../xml/builder.js';
import { emitSaxon } from './convert.js';
import { Expr, Instructions, XError } from './library.js';
import { buildDocument } from './outputter.js';
import { characterMapOf, withCharacterMap } from './output.js';
import { childrenOf, operand, optionalOperand, splitName, visit } from './sef.js';
import { session } from './session.js';
import type { Context, Push, Sef } from './types.js';

function valueOf(expression: Sef | undefined, context: Context): string {
  return String((expression && Expr.elaborate(expression)(context).next()) ?? '').trim();
}

function message(instruction: Sef): Push {
  visit(operand(instruction, 'terminate'), ({ line }) => (instruction.line ??= line));
  return (context) => {
    const text = buildDocument((out) => Instructions.push(operand(instruction, 0), context, out)).textContent;
    if (['yes', 'true', '1'].includes(valueOf(optionalOperand(instruction, 'terminate'), context))) {
      throw new XError(`stopped by xsl:message: ${text.trim()}`, 'XTMM9000', instruction);
    }
    session().messages.push({ message: text, location: session().locate(instruction) });
  };
}

/** The serialization settings of an `xsl:result-document`: its format's, then its own. */
function settingsOf(instruction: Sef, context: Context): Record<string, string> {
  const settings: Record<string, string> = {};
  const format = optionalOperand(instruction, 'format');
  if (format) {
    const written = valueOf(format, context);
    const [prefix = '', local] = written.split(':');
    const uri = local === undefined ? '' : Expr.inScopeNamespaces(instruction)[prefix];
    const declaration = context.fixed.md.Mg[written.startsWith('Q{') ? written : `Q{${uri}}${local ?? prefix}`];
    if (!declaration) throw new XError(`no xsl:output is named "${written}"`, 'XTDE1460', instruction);
    for (const { name = '', value = '' } of childrenOf(declaration)) settings[name] = value;
  }
  for (const line of `${instruction.global ?? ''}\n${instruction.local ?? ''}`.split('\n')) {
    const equals = line.indexOf('=');
    if (equals > 0) settings[line.slice(0, equals)] = line.slice(equals + 1);
  }
  for (const child of childrenOf(instruction)) {
    const [, name] = splitName(child.role ?? '');
    if (!['href', 'format', 'content'].includes(name)) settings[name] = valueOf(child, context);
  }
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !name.startsWith('Q{')));
}

function resultDoc(instruction: Sef): Push {
  return (context) => {
    const href = valueOf(optionalOperand(instruction, 'href'), context);
    const { 'use-character-maps': maps = '', ...output } = settingsOf(instruction, context);
    const content = buildDocument((out) => Instructions.push(operand(instruction, 'content'), context, out), true);
    const { results, principal } = session();
    if (href === '' ? principal : results.some((result) => result.href === href)) {
      throw new XError(`xsl:result-document writes "${href}" twice`, 'XTDE1490', instruction);
    }
    if (href === '') {
      session().principal = content;
    } else {
      const characters = characterMapOf(context.fixed.md.La, maps);
      results.push({
        href,
        output,
        tree: buildTree(href, (out) => emitSaxon(content, withCharacterMap(out, characters))),
      });
    }
  };
}

export const instructions: ReadonlyMap<string, (instruction: Sef) => Push> = new Map(
  Object.entries({ message, resultDoc }),
);
