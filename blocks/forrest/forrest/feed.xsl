<!-- The changes of one release as RSS: the one that is asked for, or else the latest. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                xmlns:f="urn:cocoon:forrest" exclude-result-prefixes="str f">
  <xsl:param name="folder"/>
  <xsl:param name="version"/>
  <xsl:param name="project-url"/>

  <xsl:variable name="settings" select="document('cocoon://_source/settings')/settings/setting"/>
  <xsl:variable name="name" select="$settings[@name = 'title']"/>
  <xsl:variable name="release"
                select="(//changes/release[@version = $version or not($version) or $version = 'current'])[1]"/>
  <xsl:variable name="home" select="concat($project-url, $settings[@name = 'url'][not($project-url)])"/>
  <xsl:variable name="page"
                select="concat($home, substring('/', 1, $home and substring($home, string-length($home)) != '/'), $folder, 'changes.html')"/>

  <xsl:template match="/">
    <rss version="2.0">
      <channel>
        <title><xsl:value-of select="concat($name, ' ', $release/@version, ' changes')"/></title>
        <link><xsl:value-of select="$page"/></link>
        <description><xsl:value-of select="concat('What has changed in ', $name)"/></description>
        <xsl:for-each select="$release/action">
          <item>
            <title><xsl:value-of select="normalize-space(concat($name, ' ', @context, ' ', @type, ' ', @fixes-bug))"/></title>
            <link><xsl:value-of select="concat($page, '#', str:encode-uri(concat('version_', ../@version), false()))"/></link>
            <!-- A feed reader takes this for HTML, so it is escaped once more. -->
            <description>
              <xsl:value-of select="f:as-html(normalize-space())"/>
            </description>
          </item>
        </xsl:for-each>
      </channel>
    </rss>
  </xsl:template>
</xsl:stylesheet>
