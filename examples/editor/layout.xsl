<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/view">
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="@title"/></title>
        <link rel="stylesheet" href="site.css"/>
      </head>
      <body>
        <nav><a href="index.html">All pages</a></nav>
        <main>
          <h1><xsl:value-of select="@title"/></h1>
          <xsl:copy-of select="node()"/>
        </main>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
