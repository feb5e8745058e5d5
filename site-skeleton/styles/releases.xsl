<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:data="http://www.w3.org/2005/xpath-functions" exclude-result-prefixes="data">
  <xsl:template match="/">
    <html>
      <head>
        <title>Releases</title>
        <meta name="pdf" content="false"/>
      </head>
      <body>
        <xsl:for-each select="data:array/data:map">
          <h2 id="v{*[@key = 'version']}">Version <xsl:value-of select="*[@key = 'version']"/></h2>
          <p><xsl:value-of select="*[@key = 'summary']"/></p>
        </xsl:for-each>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
