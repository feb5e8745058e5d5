import { stylesheetOf } from '../components/formats/stylesheet-instruction.js';
import type { Starter } from './starters.js';

/** A command run in the wrong folder must not search the whole disk. */
const MOST_FOLDERS = 200;

/** Recognises a folder whose XML files name their own stylesheets. */
export const styledFolder: Starter = (outer) =>
  outer.sync((sources) => {
    const folders = [sources.context];
    for (const folder of folders) {
      for (const { name, kind, uri } of sources.list(folder)) {
        if (name.startsWith('.') || name === 'node_modules') continue;
        if (kind === 'folder' && folders.length < MOST_FOLDERS) folders.push(uri);
        if (kind === 'file' && name.endsWith('.xml') && stylesheetOf(uri, sources) !== undefined) {
          return { block: 'xml-stylesheet', settings: {}, buildsAll: true };
        }
      }
    }
    return undefined;
  });
