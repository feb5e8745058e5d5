import { foldersOf, type Output } from './layout.js';
import { byUri, type Finding } from './report.js';

/** A device's name with any extension, or a name that ends in a dot or a space. */
const NOT_ON_WINDOWS = /(?:^|\/)((?:con|prn|aux|nul|com[1-9]|lpt[1-9])(?:\.[^/]*)?|[^/]*[. ])(?:\/|$)/i;

export interface Settled {
  /** One output for each file. */
  readonly outputs: Map<string, Output>;
  /** The files that more than one output asked for, whether or not they agree. */
  readonly shared: Set<string>;
  readonly errors: Finding[];
  readonly warnings: Finding[];
}

/** Decides between outputs that need one name: the URI that sorts first is written. */
export function settleCollisions(candidates: readonly Output[], same: (a: Output, b: Output) => boolean): Settled {
  const outputs = new Map<string, Output>();
  const shared = new Set<string>();
  const errors: Finding[] = [];
  const collide = (kept: Output, lost: Output, clash: string): void => {
    const hint = `only ${nameOf(kept)} is written; change one of them, or leave it out with --exclude`;
    errors.push({ uri: lost.uri, problem: { message: `${nameOf(kept)} and ${nameOf(lost)} ${clash}`, hint } });
  };
  const sorted = candidates.toSorted(byUri);
  for (const output of sorted) {
    const rival = outputs.get(output.file);
    if (rival) shared.add(output.file);
    if (!rival) outputs.set(output.file, output);
    else if (!same(rival, output)) collide(rival, output, `would write different content to "${output.file}"`);
  }
  for (const [folder, held] of contestedFolders(outputs)) {
    const asFile = outputs.get(folder);
    const inside = held.filter(({ file }) => outputs.has(file));
    const [first] = inside;
    if (!asFile || !first) continue;
    const [kept, losers] = byUri(asFile, first) <= 0 ? [asFile, inside] : [first, [asFile]];
    for (const lost of losers) {
      collide(kept, lost, `need "${folder}" both as a file and as a folder`);
      outputs.delete(lost.file);
    }
  }
  return { outputs, shared, errors, warnings: [...caseClashes(outputs), ...namesWindowsRefuses(outputs)] };
}

/** The folders that have the name of a file, each with all the outputs below it. */
function contestedFolders(outputs: ReadonlyMap<string, Output>): Map<string, Output[]> {
  const contested = new Map<string, Output[]>();
  for (const folder of foldersOf(outputs.keys())) if (outputs.has(folder)) contested.set(folder, []);
  for (const output of contested.size > 0 ? outputs.values() : []) {
    for (const folder of foldersOf([output.file])) contested.get(folder)?.push(output);
  }
  return contested;
}

function caseClashes(outputs: ReadonlyMap<string, Output>): Finding[] {
  const spellings = new Map<string, string>();
  return [...outputs.values()].flatMap(({ file, uri }) => {
    const other = spellings.get(file.toLowerCase());
    if (other === undefined) spellings.set(file.toLowerCase(), file);
    const message = `"${other}" and "${file}" differ only in letter case, so Windows and macOS keep just one`;
    return other === undefined ? [] : { uri, problem: { message } };
  });
}

/** Such a name is kept, as changing it would change a URL that works on every other system. */
function namesWindowsRefuses(outputs: ReadonlyMap<string, Output>): Finding[] {
  return [...outputs.values()].flatMap(({ file, uri }) => {
    const name = NOT_ON_WINDOWS.exec(file)?.[1];
    const message = `Windows allows no file or folder named "${name}", so the site cannot be copied there whole`;
    return name === undefined ? [] : { uri, problem: { message } };
  });
}

function nameOf(output: Output): string {
  const name = `"${output.uri || '/'}"`;
  return 'madeBy' in output && output.madeBy !== output.uri ? `${name} (added by "${output.madeBy}")` : name;
}
