import type { RawAttribute } from '../read/tokenizer.js';
import type { AttributeDefinition, Dtd } from './dtd.js';
import type { GeneralEntities } from './general-entities.js';

interface Rules {
  readonly definitions: ReadonlyMap<string, AttributeDefinition>;
  readonly defaults: readonly RawAttribute[];
  /** The characters that entities add to the defaults, which count again at each element. */
  readonly growth: number;
}

const NO_DEFINITIONS = new Map<string, AttributeDefinition>();

/** Applies a DTD's attribute lists to one document's start tags. */
export class AttributeRules {
  private readonly byElement = new Map<string, Rules>();

  constructor(
    private readonly dtd: Dtd,
    private readonly entities: GeneralEntities,
  ) {}

  /** The attributes with their tokens normalized, and then the defaults for those that are absent. */
  apply(element: string, given: readonly RawAttribute[]): readonly RawAttribute[] {
    const { definitions, defaults, growth } = this.rules(element);
    if (growth > 0) this.entities.expansion.spend(growth);
    if (given.length === 0) return defaults;
    if (definitions.size === 0) return given;
    const attributes = given.map((attribute) => normalized(attribute, definitions.get(attribute.name)));
    for (const fallback of defaults) {
      if (!given.some(({ name }) => name === fallback.name)) attributes.push(fallback);
    }
    return attributes;
  }

  isId(element: string, attribute: string): boolean {
    return this.rules(element).definitions.get(attribute)?.type === 'id';
  }

  private rules(element: string): Rules {
    let rules = this.byElement.get(element);
    if (!rules) {
      const definitions = this.dtd.attributes(element) ?? NO_DEFINITIONS;
      const defaults = [];
      let growth = 0;
      for (const [name, definition] of definitions) {
        if (definition.literal === undefined) continue;
        const value = this.entities.attributeValue(definition.literal);
        growth += Math.max(value.length - definition.literal.length, 0);
        this.entities.expansion.foresee(growth);
        defaults.push(normalized({ name, value }, definition));
      }
      this.byElement.set(element, (rules = { definitions, defaults, growth }));
    }
    return rules;
  }
}

/** XML 1.0, section 3.3.3. */
function normalized(attribute: RawAttribute, definition: AttributeDefinition | undefined): RawAttribute {
  const { name, value } = attribute;
  if (!definition || definition.type === 'text' || !value.includes(' ')) return attribute;
  return { name, value: value.split(' ').filter(Boolean).join(' ') };
}
