<!-- A page with no frame, for the search index. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="settings.xsl"/>
  <xsl:import href="article.xsl"/>

  <!-- The input may be a page that is in the theme's frame already. -->
  <xsl:variable name="framed" select="/html/body/div/main[@id = 'docs-main']/article"/>
  <xsl:variable name="body" select="$framed | /html/body[not($framed)]"/>
  <xsl:variable name="title" select="$framed/descendant::h1[1] | /html/head/title[not($framed)]"/>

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
