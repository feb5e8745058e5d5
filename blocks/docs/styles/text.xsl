<!-- A page with no frame, for the search index. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="settings.xsl"/>
  <xsl:import href="article.xsl"/>

  <!-- In the site's language, since search looks in the index of one language only. -->
  <xsl:template match="/">
    <html lang="{$settings[@name = 'language']}">
      <head>
        <meta data-pagefind-meta="title[content]" content="{$title}"/>
      </head>
      <body>
        <xsl:call-template name="article"/>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
