<!-- The home page of a site that has none. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="pages">
    <html>
      <head>
        <title>Contents</title>
        <meta name="pdf" content="false"/>
      </head>
      <body>
        <ul>
          <xsl:for-each select="page[not(@hidden)]">
            <li><a href="{@href}"><xsl:value-of select="@title"/></a></li>
          </xsl:for-each>
        </ul>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
