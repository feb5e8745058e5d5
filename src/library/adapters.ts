import { SiteError } from '../diagnostic/site-error.js';
import { NotAtHand } from '../source/sources.js';
import { SyncDoor } from '../source/sync-door.js';
import { TreeBuilder } from '../xml/builder.js';
import { XmlStreamParser } from '../xml/parse-stream.js';
import { eventsOf } from '../xml/pull.js';
import { settingsOf } from '../xml/write/settings.js';
import { XmlWriter } from '../xml/write/xml-writer.js';
import { asText, type Parameters } from './components.js';
import { Events } from './events.js';
import { defineStage, type Bytes, type Stage, type StageContext } from './stage.js';
import { placeOf } from './surroundings.js';

/** The most bytes that are parsed in one step, and so the most that a slow reader has waiting. */
const STEP_SIZE = 0x10000;

/** Parses XML as it arrives. */
export function parse(): Stage<'bytes', 'events'> {
  return { name: 'parse', takes: 'bytes', gives: 'events', execute: parsed };
}

/** The events of some bytes, whose DTD and entities are read through the resolver. */
export function parsed({ chunks, uri: given }: Bytes, context: StageContext): Events {
  const { door } = placeOf(context);
  const uri = given || door.base;
  return new Events(uri, async function* (handler) {
    const options = new SyncDoor(door.session, { held: new Map(), lacking: new Map() }).parseOptions(uri);
    const parser = new XmlStreamParser(handler, options);
    try {
      for await (const chunk of chunks) {
        const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
        for (let at = 0; at < bytes.length; at += STEP_SIZE) {
          parser.write(bytes.subarray(at, at + STEP_SIZE));
          yield;
        }
      }
      parser.end();
    } catch (error) {
      if (!(error instanceof NotAtHand)) throw error;
      throw new SiteError('the DTD and the entities of a document that is streamed must be files', {
        location: { uri },
        hint: 'start with generate("file") instead',
      });
    }
  });
}

/** Writes events as XML as they arrive. It takes the `xml` serializer's parameters, but for `indent`. */
export function writeXml(parameters?: Parameters): Stage<'events', 'bytes'> {
  return defineStage({
    name: 'writeXml',
    takes: 'events',
    gives: 'bytes',
    setup() {
      const settings = settingsOf(asText(parameters));
      if (!settings.indent && (settings.method === 'xml' || settings.method === 'xhtml')) return settings;
      throw new SiteError('writeXml writes only XML and XHTML, and does not indent', {
        hint: 'use asTree and serialize',
      });
    },
    execute({ uri, pump }, _, settings) {
      async function* chunks(): AsyncGenerator<Uint8Array> {
        const written: Uint8Array[] = [];
        const writer = new XmlWriter(settings, (chunk) => void written.push(chunk));
        const steps = pump(writer)[Symbol.asyncIterator]();
        while (!(await steps.next()).done) yield* written.splice(0);
        writer.end();
        yield* written;
      }
      const type = `text/${settings.method === 'xml' ? 'xml' : 'html'}; charset=${settings.charset.name}`;
      return { chunks: chunks(), uri, type };
    },
  });
}

/** Gathers events into a tree. */
export function asTree(): Stage<'events', 'tree'> {
  return {
    name: 'asTree',
    takes: 'events',
    gives: 'tree',
    async execute({ uri, pump }) {
      const out = new TreeBuilder(uri);
      const steps = pump(out)[Symbol.asyncIterator]();
      while (!(await steps.next()).done);
      return out.finish();
    },
  };
}

/** Gives the events of a tree. */
export function asEvents(): Stage<'tree', 'events'> {
  return {
    name: 'asEvents',
    takes: 'tree',
    gives: 'events',
    execute: (tree) => Events.from(eventsOf(tree), tree.info.uri),
  };
}
