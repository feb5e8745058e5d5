<site>
  <page href="index.md" label="Overview"/>
  <page href="tutorial.md"/>
  <group label="Moving a site here">
    <page href="moving-from-cocoon.md" label="From Apache Cocoon"/>
    <page href="moving-from-forrest.md" label="From Forrest"/>
    <page href="xml-stylesheet.md" label="From the browser's XSLT"/>
  </group>
  <group label="Making the site">
    <page href="building.md"/>
    <page href="watch-and-serve.md"/>
  </group>
  <group label="Documentation sites">
    <page href="docs-block.md"/>
    <page href="markdown.md"/>
    <page href="search.md"/>
  </group>
  <group label="Pipelines">
    <page href="sitemap.md"/>
    <page href="sources.md"/>
    <page href="xslt.md"/>
    <page href="includes-and-listings.md"/>
    <page href="translation.md"/>
    <page href="jx.md"/>
  </group>
  <group label="Editing in the browser">
    <page href="flow.md"/>
    <page href="forms.md" label="Forms"/>
    <page href="write-back.md"/>
  </group>
  <group label="Extending">
    <page href="plugins.md"/>
    <page href="blocks.md"/>
    <page href="library.md"/>
  </group>
  <group label="Reference">
    <page href="commands.md"/>
    <page href="components.md"/>
    <page href="limits.md" label="Limits"/>
    <page href="performance.md" label="Performance"/>
    <page href="architecture.md"/>
    <others/>
  </group>
</site>
