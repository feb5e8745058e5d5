<!-- The list of pages for search engines. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <xsl:import href="settings.xsl"/>

  <!-- Where the block is mounted. It is all that is known of a site with no url. -->
  <xsl:param name="prefix"/>

  <xsl:template match="nav">
    <xsl:variable name="top">
      <xsl:value-of select="$site-url"/>
      <xsl:if test="not($site-url)">
        <xsl:value-of select="concat('/', $prefix)"/>
      </xsl:if>
    </xsl:variable>
    <urlset>
      <xsl:for-each select="a">
        <xsl:text>&#10;</xsl:text>
        <url>
          <loc><xsl:value-of select="concat($top, @href)"/></loc>
        </url>
      </xsl:for-each>
      <xsl:text>&#10;</xsl:text>
    </urlset>
  </xsl:template>
</xsl:stylesheet>
