<!-- Puts an article and its volume's contents into a page, and makes links relative to it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="top"/>
  <xsl:param name="here"/>

  <xsl:template match="node() | @*">
    <xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy>
  </xsl:template>

  <xsl:template match="layout">
    <html>
      <head>
        <title><xsl:value-of select="div/h1"/></title>
        <link rel="stylesheet" href="{$top}look.css"/>
      </head>
      <body>
        <p><a href="{$top}index.html">All volumes</a></p>
        <xsl:apply-templates/>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="contents">
    <ol class="contents">
      <xsl:for-each select="see">
        <li>
          <xsl:if test="@page = $here"><xsl:attribute name="class">here</xsl:attribute></xsl:if>
          <xsl:apply-templates select="."/>
        </li>
      </xsl:for-each>
    </ol>
  </xsl:template>

  <xsl:template match="see"><a href="{$top}{@page}"><xsl:apply-templates/></a></xsl:template>
</xsl:stylesheet>
