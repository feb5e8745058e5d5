import type { Options } from '../build/options.js';
import { resolveSettings, type Settings } from '../build/settings.js';
import { signatureOf, statOf } from '../source/disk.js';

/** Settings that follow their files. Like `resolveSettings`, it throws while they cannot be used. */
export class LiveSettings {
  /** The last settings that could be used. It stays the same object until a value in it changes. */
  last: Settings;
  private signature: string | undefined;

  constructor(private readonly options: Options) {
    this.last = resolveSettings(options);
  }

  current(): Settings {
    const signature = this.last.files
      .map((file) => statOf(file))
      .map((stats) => stats && signatureOf(stats))
      .join();
    if (signature !== this.signature) {
      const settings = resolveSettings(this.options);
      if (JSON.stringify(settings) !== JSON.stringify(this.last)) this.last = settings;
      this.signature = signature;
    }
    return this.last;
  }
}
