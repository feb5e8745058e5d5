<?xml version="1.0"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="site"/>

  <xsl:template match="page">
    <html lang="en">
      <head>
        <title><xsl:value-of select="concat(@title, ' - ', $site)"/></title>
        <link rel="stylesheet" href="theme/style.css"/>
      </head>
      <body>
        <h1><xsl:value-of select="@title"/></h1>
        <xsl:copy-of select="*"/>
        <xsl:call-template name="footer"/>
      </body>
    </html>
  </xsl:template>

  <xsl:template name="footer">
    <footer><xsl:value-of select="$site"/></footer>
  </xsl:template>
</xsl:stylesheet>
