import { randomBytes } from 'node:crypto';
import type { Limits } from '../diagnostic/limits.js';

type Session = Map<string, unknown>;

/** The visitors' sessions, by a random id in a cookie. Those used longest ago go first. */
export class Sessions {
  private readonly kept = new Map<string, { readonly session: Session; readonly used: number }>();

  find(request: Request, limits: Limits): Session | undefined {
    const id =
      new RegExp(`(?:^|;\\s*)${cookieName(request)}=(\\w+)`).exec(request.headers.get('cookie') ?? '')?.[1] ?? '';
    const kept = this.kept.get(id);
    this.kept.delete(id);
    if (!kept || Date.now() - kept.used >= limits['session-time'] * 1000) return undefined;
    this.kept.set(id, { session: kept.session, used: Date.now() });
    return kept.session;
  }

  /** Keeps a new session, and gives the value of its `Set-Cookie` header. */
  keep(request: Request, session: Session, limits: Limits): string {
    const id = randomBytes(20).toString('hex');
    this.kept.set(id, { session, used: Date.now() });
    for (const oldest of this.kept.keys()) if (this.kept.size > limits.sessions) this.kept.delete(oldest);
    return `${cookieName(request)}=${id}; Path=/; HttpOnly; SameSite=Lax`;
  }
}

/** A browser sends a host's cookies to all its ports, so two servers need two names. */
function cookieName({ url }: Request): string {
  return `cocoon-session${new URL(url).port}`;
}
