<!-- A page as the pdf serializer takes it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="str">
  <xsl:import href="settings.xsl"/>
  <xsl:import href="article.xsl"/>

  <xsl:template match="/">
    <html lang="{$language}">
      <head>
        <title><xsl:value-of select="$title"/></title>
        <xsl:if test="$site-url">
          <base href="{$site-url}{str:encode-uri($path, false())}"/>
        </xsl:if>
        <meta name="application-name" content="{$site-title}"/>
        <meta name="theme-color" content="{$settings[@name = 'color']}"/>
        <meta name="copyright" content="{normalize-space($settings[@name = 'footer'])}"/>
        <xsl:copy-of select="$meta[@name = 'author' or @name = 'description']"/>
      </head>
      <body>
        <xsl:call-template name="article"/>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
