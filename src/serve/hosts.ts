import { hostname, networkInterfaces } from 'node:os';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;

/** A host as a URL spells it. */
export function urlHost(host: string): string {
  return host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
}

export function isWildcard(host: string): boolean {
  return ['0.0.0.0', '[::]'].includes(urlHost(host));
}

/**
 * Whether a Host header names this server. Any other name is one that somebody pointed at this machine, so that a
 * page of theirs could read the site (DNS rebinding).
 */
export function isOwnHost(header: string, listening: string): boolean {
  if (!/^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(header) || !URL.canParse(`http://${header}`)) return false;
  const name = new URL(`http://${header}`).hostname.replace(/\.$/, '');
  const own = urlHost(listening).toLowerCase();
  if (LOOPBACK.test(name) || name === own) return true;
  if (LOOPBACK.test(own)) return false;
  const machine = hostname().toLowerCase();
  const addresses = Object.values(networkInterfaces()).flatMap((list = []) =>
    list.map(({ address }) => urlHost(address)),
  );
  return [machine, `${machine}.local`, ...addresses].includes(name);
}
