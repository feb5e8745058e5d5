import type { Element, Namespaces } from '../../xml/tree.js';
import { XSLT } from '../compiler/read/grammar.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

const escape = (text: string): string => text.replace(/[&<>"\t\n\r\u0085\u2028]/g, (c) => `&#${c.charCodeAt(0)};`);

/** Writes a module with one start tag to a line, so that a line in an error tells the element. */
export class Markup {
  content: string;
  private readonly open: { name: string; namespaces: Namespaces }[] = [];

  /**
   * `lines` has the element that each line was written for, from line 2, as a tag counts where it ends. The modules of a
   * stylesheet share it and each starts below the one before, because some errors do not name their module.
   */
  constructor(private readonly lines: Element[]) {
    this.content = '\n'.repeat(lines.length);
  }

  start(name: string, attributes: Attributes, source: Element, namespaces = source.namespaces): void {
    const outer = this.open.at(-1)?.namespaces;
    this.content += `<${name}`;
    if (namespaces !== outer) {
      for (const [prefix, uri] of [['', ''] as const, ...namespaces].filter(
        ([p, u]) => p || u || !namespaces.has(''),
      )) {
        if ((outer?.get(prefix) ?? '') !== uri) this.content += ` xmlns${prefix && `:${prefix}`}="${escape(uri)}"`;
      }
    }
    for (const [key, value] of Object.entries(attributes)) {
      if (value !== undefined) this.content += ` ${key}="${escape(value)}"`;
    }
    this.content += '\n>';
    this.lines.push(source);
    this.open.push({ name, namespaces });
  }

  end(): void {
    this.content += `</${this.open.pop()!.name}>`;
  }

  text(value: string): void {
    this.content += escape(value);
  }

  /** Writes an XSLT element for `source`, which has its namespaces. */
  xsl(local: string, attributes: Attributes, source: Element, content?: string | (() => void)): void {
    const prefix = [...source.namespaces].find(([, uri]) => uri === XSLT)?.[0] ?? 'xsl';
    this.start(prefix ? `${prefix}:${local}` : local, attributes, source);
    if (typeof content === 'string') this.text(content);
    else content?.();
    this.end();
  }
}
