<?xml version="1.0"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:dir="http://apache.org/cocoon/directory/2.0" xmlns:words="urn:example:words"
    exclude-result-prefixes="dir words">

  <xsl:template match="/dir:directory">
    <html lang="en">
      <head><title>Articles</title></head>
      <body>
        <h1>Articles</h1>
        <xsl:for-each select="dir:file">
          <xsl:variable name="name" select="substring-before(@name, '.xml')"/>
          <p>
            <a href="{$name}.html"><xsl:value-of select="$name"/></a>
            <xsl:value-of select="concat(', ', words:count(concat('articles/', @name)), ' words')"/>
          </p>
        </xsl:for-each>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="/article">
    <html lang="en">
      <head><title><xsl:value-of select="@title"/></title></head>
      <body>
        <h1><xsl:value-of select="@title"/></h1>
        <p><xsl:value-of select="@minutes"/> min read</p>
        <xsl:copy-of select="p"/>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
