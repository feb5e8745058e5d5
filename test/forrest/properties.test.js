import t from 'tap';
import { findProject } from '../../dist/forrest/project.js';

t.test('forrest.properties reads the same in UTF-8, UTF-16 and ISO-8859-1', async (t) => {
  const text = 'project.name=Café\r\n';
  for (const bytes of [Buffer.from(text), Buffer.from(`\uFEFF${text}`, 'utf16le'), Buffer.from(text, 'latin1')]) {
    const exists = (uri) => uri.endsWith('/forrest.properties');
    const project = findProject({ context: 'file:///site/', exists, bytes: () => bytes, defined: () => undefined });
    t.equal(project.property('project.name'), 'Café');
  }
});
