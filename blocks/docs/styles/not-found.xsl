<!-- The 404 page: the site's own, if it has one. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="pages[page/@href = '404.html']">
    <xsl:copy-of select="document('cocoon:/_source/page/404')"/>
  </xsl:template>

  <xsl:template match="pages">
    <html>
      <head>
        <title>Page not found</title>
        <meta name="robots" content="noindex"/>
        <meta name="pdf" content="false"/>
      </head>
      <body>
        <p class="subtitle">There is nothing at this address. The page may have moved.</p>
        <p>Go to the <a href="index.html">home page</a>, or look through <a href="all-pages.html">all pages</a>.</p>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
