<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="title"/>

  <xsl:template match="/catalog">
    <html lang="en">
      <head><title><xsl:value-of select="$title"/></title></head>
      <body>
        <img src="logo.png" alt=""/>
        <ul><xsl:apply-templates select="item"/></ul>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="item">
    <li><xsl:value-of select="concat(name, ': ', price)"/></li>
  </xsl:template>
</xsl:stylesheet>
