<!-- Where {lm:…} looks when the project's own locationmap has no answer. -->
<locationmap>
  <locator>
    <match pattern="project.images.**">
      <select>
        <location src="{properties:resources.images}{1}"/>
        <location src="{properties:content}../resources/images/{1}"/>
        <location src="{properties:content.xdocs}images/{1}"/>
        <location src="{properties:content.xdocs}{1}"/>
      </select>
    </match>
    <match pattern="project.js.**"><location src="{properties:resources}scripts/{1}.js"/></match>
    <match pattern="project.css.**"><location src="{properties:resources}css/{1}.css"/></match>
    <match pattern="project.xml.site"><location src="{properties:content.xdocs}site.xml"/></match>
    <match pattern="project.xmap.sitemap"><location src="{properties:sitemap}"/></match>
    <match pattern="project.status">
      <select>
        <location src="{properties:status}"/>
        <location src="{properties:content.xdocs}status.xml"/>
      </select>
    </match>
    <match pattern="project.{skinconf|status|translations}"><location src="{properties:{1}}"/></match>
    <match pattern="project.**"><location src="{properties:content.xdocs}{1}"/></match>

    <match pattern="skin.file.**">
      <select>
        <location src="{properties:skins-dir}{properties:skin}/{1}"/>
        <location src="{properties:skins-dir}{properties:skin}/css/{1}"/>
        <location src="{properties:skins-dir}{properties:skin}/scripts/{1}"/>
        <location src="{properties:skins-dir}common/{1}"/>
      </select>
    </match>

    <match pattern="transform.xml.copyover.helper"><location src="{forrest:stylesheets}/copyover.xsl"/></match>
    <match pattern="transform.xml.{xml-doctype-stripped|xml-xpointer-attributes|xml-i18n-stripped}">
      <location src="{forrest:stylesheets}/copyover.xsl"/>
    </match>
    <match pattern="transform.html.broken-links"><location src="{forrest:stylesheets}/copyover.xsl"/></match>
    <match pattern="transform.xml.*"><location src="{forrest:stylesheets}/{1}.xsl"/></match>
    <match pattern="transform-exslt/**"><location src="{forrest:stylesheets}/exslt/{1}"/></match>
    <match pattern="transform.skin.*.*.*"><location src="{forrest:skins-dir}{1}/xslt/{2}/{3}.xsl"/></match>
    <match pattern="**transform.*.*"><location src="{forrest:stylesheets}/{2}-to-{3}.xsl"/></match>
  </locator>
</locationmap>
