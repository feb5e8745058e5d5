/** `cocoon/testing`: runs one component with no sitemap and no disk. */
export { runComponent } from './plugins/test-kit.js';
export type { ComponentRun, ComponentSetting } from './plugins/test-kit.js';
