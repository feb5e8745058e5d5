<site>
  <page href="index.md" label="Overview"/>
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
    <page href="write-back.md"/>
  </group>
  <group label="Extending">
    <page href="plugins.md"/>
    <page href="blocks.md"/>
    <page href="library.md"/>
  </group>
  <group label="More">
    <others/>
  </group>
</site>
