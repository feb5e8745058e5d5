<!-- The list of pages for search engines. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <xsl:import href="settings.xsl"/>

  <xsl:template match="nav">
    <urlset>
      <xsl:for-each select="a">
        <xsl:text>&#10;</xsl:text>
        <url>
          <loc><xsl:value-of select="concat($site-url, substring('/', 1, not($site-url)), @href)"/></loc>
        </url>
      </xsl:for-each>
      <xsl:text>&#10;</xsl:text>
    </urlset>
  </xsl:template>
</xsl:stylesheet>
