<!-- Links to the pages that search finds. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="pages">
    <nav>
      <xsl:for-each select="page[not(@hidden)]">
        <a href="{@href}"/>
      </xsl:for-each>
    </nav>
  </xsl:template>
</xsl:stylesheet>
